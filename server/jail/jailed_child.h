/*
 * A confined child process that works on one file and answers requests, so that no file can crash
 * the server or reach beyond itself. Nothing that it says is trusted. One thread at a time may use
 * it.
 */
#pragma once

#include <stdatomic.h>
#include <sys/types.h>

#include "server/jail/jail.h"

struct jail_limits {
	int64_t memory_bytes;
	int64_t patience_s;        /* for each request */
	const atomic_bool *cancel; /* optional: another thread sets it to make a call fail soon */
};

/* The server's side. */

struct jailed_child;

/* The job outlasts the child. On failure: NULL. No error names the path. */
struct jailed_child *jailed_child_start(
	const struct jail_job *job, const char *path, struct jail_limits limits, struct error *err);
/* Accepts NULL. */
void jailed_child_stop(struct jailed_child *child);
pid_t jailed_child_pid(const struct jailed_child *child);

/* A request is small, and its whole answer must come in time. After a failure, only stop it. */
bool jailed_child_send(
	struct jailed_child *child, const void *request, size_t size, struct error *err);
bool jailed_child_receive(
	const struct jailed_child *child, void *data, size_t size, struct error *err);
/* Sets the error of a child that has crashed, as for an answer that makes no sense. Gives false. */
bool jailed_child_broke(const struct jailed_child *child, struct error *err);

/*
 * The child's side. A child is this same program started again, since a process with threads cannot
 * safely fork. So each job has a constructor that checks the arguments, and turns aside before
 * main().
 */

#define JAILED_FILE_FD 0

bool jailed_self_is(const struct jail_job *job, int argc, char **argv);
/* After a failure the child must not touch the file, and answers each request with the error. */
bool jailed_self_confine(const struct jail_job *job, char **argv, struct error *err);
/* Both end the process if the server has gone. */
void jailed_self_receive(void *request, size_t size);
void jailed_self_send(const void *data, size_t size);
