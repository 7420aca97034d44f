#include "tests/support/sample.h"

#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void run(char **argv)
{
	int status;
	pid_t pid;

	assert_int_equal(posix_spawnp(&pid, argv[0], NULL, NULL, argv, environ), 0);
	assert_int_equal(waitpid(pid, &status, 0), pid);
	assert_int_equal(status, 0);
}

const char *sample_pillow(const char *format, ...)
{
	const char *path = scratch_path("pillow");
	char script[2048] = "import sys; from PIL import Image; out = sys.argv[1]\n";
	va_list args;

	va_start(args, format);
	vsnprintf(script + strlen(script), sizeof script - strlen(script), format, args);
	va_end(args);
	run((char *[]){ "/usr/bin/python3", "-c", script, (char *)path, NULL });
	return path;
}

const char *sample_make(const char *name, const char *format, ...)
{
	const char *path = scratch_path("%s", name);
	char line[1024], *rest, *argv[64] = { "ffmpeg", "-nostdin", "-v", "error" };
	int argc = 4;
	va_list args;

	va_start(args, format);
	vsnprintf(line, sizeof line, format, args);
	va_end(args);
	for (char *word = strtok_r(line, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
		argv[argc++] = word;
	argv[argc] = (char *)path;
	run(argv);
	return path;
}

const char *sample_footage(void)
{
	return sample_make("footage.mp4",
		FOOTAGE
		" -f lavfi -i sine=d=14:r=16000 -c:v libx264 -preset ultrafast -bf 2 -g 100");
}
