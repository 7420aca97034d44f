/* Confines the calling process for good. */
#pragma once

#include "proto/base/error.h"

/* A kind of work that is done in a jail, and the words that its errors use. */
struct jail_job {
	const char *program;   /* the child's argv[0], which no other job has */
	const char *noun;      /* "parser"; tools such as top show it too */
	const char *activity;  /* "Parsing" */
	const char *if_broken; /* the remedy, as a sentence, when the child crashes */
	const char *if_slow;   /* and when it takes too long */
};

/*
 * Afterwards it can compute, start threads, take up to `memory_bytes` more, and use the
 * descriptors that it has. Opening files, sockets or programs, and signalling others, fail with
 * EPERM. On a kernel without seccomp, only the memory is limited.
 */
bool jail_enter(const struct jail_job *job, int64_t memory_bytes, struct error *err);
