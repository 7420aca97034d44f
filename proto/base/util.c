#include "proto/base/util.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *checked(void *memory)
{
	if (!memory) {
		fputs("Out of memory.\n", stderr);
		abort();
	}
	return memory;
}

void *xcalloc(size_t count, size_t size)
{
	return checked(calloc(MAX(count, 1), MAX(size, 1)));
}

void *xrealloc(void *old, size_t count, size_t size)
{
	return checked(reallocarray(old, MAX(count, 1), MAX(size, 1)));
}

void *xmemdup(const void *data, size_t size)
{
	void *copy = checked(malloc(MAX(size, 1)));

	return size ? memcpy(copy, data, size) : copy;
}

char *xstrdup(const char *text)
{
	return checked(strdup(text));
}

char *xasprintf(const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	if (vasprintf(&text, format, args) < 0)
		text = NULL;
	va_end(args);
	return checked(text);
}

pthread_t xthread(const char *name, void *(*run)(void *context), void *context)
{
	pthread_t thread;
	int failure = pthread_create(&thread, NULL, run, context);

	if (failure) {
		fprintf(stderr, "Cannot start the %s thread: %s.\n", name, strerror(failure));
		abort();
	}
	pthread_setname_np(thread, name);
	return thread;
}
