/* A thread that reads a device, which may be missing at first and may come and go. */
#pragma once

#include "proto/base/error.h"

struct device;

/* All are called on that thread. Instants are monotonic. */
struct device_user {
	const char *noun; /* "keyboard": for the log, and the thread's name */
	/* Makes a newly opened device ready. False closes it, to be tried again. */
	bool (*attach)(void *context, int fd, struct error *err);
	/*
	 * Takes what has arrived, which is nothing when only time has passed; `fd` is -1 while the
	 * device is away. Returns when it next needs a call, or INT64_MAX.
	 */
	int64_t (*take)(void *context, int fd, struct bytes bytes, int64_t now_ns);
};

/* The path and the user must outlast it. On failure: NULL, with err set. */
struct device *device_create(
	const char *path, const struct device_user *user, void *context, struct error *err);
/* Accepts NULL. */
void device_destroy(struct device *device);
