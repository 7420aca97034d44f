/* A logic analyser in place of a port: it keeps the level of every wire after every change. */
#pragma once

#include "node/boards/board.h"

#define SAMPLES_MAX 8192

/* What some wires carried at each edge of another. */
struct samples {
	size_t count;
	uint32_t values[SAMPLES_MAX];
	int64_t at_ns[SAMPLES_MAX];
};

struct scope {
	struct port port;
	struct board *board;
	struct image *picture; /* starts black */
	struct scan_report report;
	struct moment *moments;
	size_t moment_count;
	int64_t now_ns;
};

/* The scope lasts until the next call, or scope_teardown(). */
struct scope *scope_attach(const char *board);
int scope_teardown(void **state);
/* Records one scan of its picture. */
void scope_scan(struct scope *scope, const struct tone *tone);
/*
 * Reads `wires`, named from the lowest bit up as in "A B" or "D0-7", each time that `edge` goes to
 * `level`; or, with no edge, each time that they change. The result lasts until the next call.
 */
struct samples *scope_sample(
	const struct scope *scope, const char *wires, const char *edge, bool level);
/* Packs samples of one wire into bytes, the first in the highest bit. */
struct samples *samples_pack(struct samples *samples);
/* Compares from sample `first` on with hex values, where "FF*12" is twelve of them. */
void assert_samples(const struct samples *samples, size_t first, const char *want);
/* Fails the test if the board has none of this name. */
int wire_named(const struct board *board, const char *name);
