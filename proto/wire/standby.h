/*
 * A standby loop's file: STANDBY_MAGIC, then a record for each picture. A record is a length of
 * four bytes, low byte first, and a tile message whose instant counts from the loop's start.
 */
#pragma once

#include <stdio.h>

#include "proto/wire/message.h"

#define STANDBY_MAGIC "Lampwall loop 1\n"
#define STANDBY_MAX_US (120 * US_PER_S)
#define STANDBY_MAX_FPS 60
#define STANDBY_MAX_BYTES (32 << 20)
/* The most of a file that one message carries, and so the most that a live tile waits behind. */
#define STANDBY_PIECE_BYTES (16 << 10)

/* A file in the making. Starts as zeros; free its data. */
struct standby_draft {
	uint8_t *data;
	size_t size, room;
};

/* The first picture is at 0, and each is later than the last. */
void standby_append(struct standby_draft *draft, const struct image *picture, int64_t at_us);
/* What a fallback calls the file: a digest of it that is never 0. */
int64_t standby_id(struct bytes file);

/* An open file. It keeps an index and one record in memory. */
struct standby;

/* Reads it through, checking every length and instant. Takes the file, even if it fails. */
struct standby *standby_open(FILE *file, struct error *err);
/* Accepts NULL. */
void standby_close(struct standby *standby);
int64_t standby_id_of(const struct standby *standby);
/*
 * The picture at an offset into the loop, not yet decoded; its bytes last until the next call.
 * Lowers *until_ns to the offset of the next picture.
 */
bool standby_read(struct standby *standby, int64_t offset_ns, struct coded_image *image,
	int64_t *until_ns, struct error *err);

/* Opens bytes as a file, and decodes each of its pictures. */
bool standby_check(struct bytes file, struct error *err);
