/* Confines the calling process for good. */
#pragma once

#include "proto/base/error.h"

/*
 * Afterwards it can compute, start threads, take up to `memory_bytes` more, and use the
 * descriptors that it has. Opening files, sockets or programs, and signalling others, fail with
 * EPERM. On a kernel without seccomp, only the memory is limited.
 */
bool jail_enter(int64_t memory_bytes, struct error *err);
