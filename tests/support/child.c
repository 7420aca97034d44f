#include "tests/support/child.h"

#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

void keep_waiting(int64_t deadline_ns, const char *for_what)
{
	if (clock_monotonic_ns() > deadline_ns)
		fail_now("Gave up waiting for %s", for_what);
	usleep(2000);
}

void child_start(struct child *child, const char *variable, const char *const *words)
{
	/* Meson names the emulator when the program is built for another processor. */
	const char *line[33] = { getenv("MESON_EXE_WRAPPER"), getenv(variable) };
	const char **argv = line[0] ? line : line + 1;
	posix_spawn_file_actions_t actions;

	if (!line[1])
		fail_now("Set %s to the program, as meson test does.", variable);
	for (size_t i = 0; words[i]; i++)
		line[i + 2] = words[i];
	child->output_path = scratch_path("output-%p", (void *)child);

	/* Opened here: under an emulator, posix_spawn() returns before its actions are done. */
	int output = open(child->output_path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);

	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
	posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
	assert_int_equal(
		posix_spawn(&child->pid, argv[0], &actions, NULL, (char **)argv, environ), 0);
	posix_spawn_file_actions_destroy(&actions);
	close(output);
}

int child_wait(struct child *child)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;
	int status;

	while (waitpid(child->pid, &status, WNOHANG) != child->pid) {
		if (clock_monotonic_ns() > deadline_ns)
			return -1;
		keep_waiting(INT64_MAX, "the exit");
	}
	child->pid = 0;
	return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

int child_finish(struct child *child, int signal_number)
{
	assert_true(child->pid > 0);
	if (signal_number)
		kill(child->pid, signal_number);

	int status = child_wait(child);

	if (status < 0)
		fail_now("The program %s:\n%s", child->pid ? "hangs" : "died of a signal",
			child_output(child));
	return status;
}

void child_suspend(const struct child *child)
{
	int status;

	assert_true(child->pid > 0);
	kill(child->pid, SIGSTOP);
	assert_int_equal(waitpid(child->pid, &status, WUNTRACED), child->pid);
	assert_true(WIFSTOPPED(status));
}

void child_kill(struct child *child)
{
	if (child->pid <= 0)
		return;
	kill(child->pid, SIGKILL);
	waitpid(child->pid, NULL, 0);
	child->pid = 0;
}

const char *child_output(struct child *child)
{
	FILE *file = fopen(child->output_path, "re");

	if (!file)
		fail_now("Cannot read %s", child->output_path);
	child->output[fread(child->output, 1, sizeof child->output - 1, file)] = '\0';
	fclose(file);
	return child->output;
}

void child_await_output(struct child *child, const char *part)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;

	while (!strstr(child_output(child), part))
		keep_waiting(deadline_ns, part);
}
