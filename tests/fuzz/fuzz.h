/*
 * A libFuzzer target is a table of subjects, which are sibling parsers. An input's first byte
 * chooses among them. Faults show by crashing, or by failing a require().
 */
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "proto/base/text.h"

struct subject {
	const char *name;
	/* It has one of these. Text is UTF-8 with no NUL, as callers make sure in the programs. */
	void (*read)(struct bytes input);
	void (*read_text)(const char *text);
	/* Its seeds: texts that end with NULL, or a function that calls sow(), or both. */
	const char *const *seeds;
	void (*make_seeds)(void);
};

/* Each target defines it. Ends with a row of zeros. */
extern const struct subject subjects[];

#define SEEDS(...) .seeds = ((const char *const[]){ __VA_ARGS__, NULL })
#define SOW(...) \
	sow((struct bytes){ \
		(const uint8_t[]){ __VA_ARGS__ }, sizeof((const uint8_t[]){ __VA_ARGS__ }) })
#define SOW_TEXT(literal) sow((struct bytes){ (const uint8_t *)(literal), sizeof(literal) - 1 })

void sow(struct bytes seed);

#define require(condition) \
	((condition) ? (void)0 : (fprintf(stderr, "Not true: %s\n", #condition), abort()))
/* Gives `ok`, once a failure is known to have come with a message that can be shown. */
bool explained(bool ok, const struct error *err);

/* Each takes from the front of the input. A byte past its end is 0. */
uint8_t take_byte(struct bytes *input);
/* A length, then that many bytes. The caller frees this copy, which is exact so that ASan helps. */
struct bytes take_piece(struct bytes *input);

/* A file in memory that holds the input until the next call. */
int file_of(struct bytes input);
const char *path_of(struct bytes input);
