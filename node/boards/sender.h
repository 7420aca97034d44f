/* What the boards that send a strip's bytes to a pixel controller share. */
#pragma once

#include "node/boards/strip.h"

/* Controllers fall back to their own show after 2.5 s without packets. */
#define SENDER_REPEAT_NS (800 * NS_PER_MS)
#define SENDER_OPTIONS STRIP_OPTIONS(false, false)

/* Each such board's state starts with this. */
struct sender {
	struct strip strip;
};

/* A run of the strip's bytes that fits one packet. */
struct slice {
	size_t index, offset, size;
	bool last;
};

/* `size` is that of the board's whole state. */
bool sender_open(struct board *board, size_t size, int usual_port, struct error *err);
void sender_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared);

/* Steps a slice that starts as zeros through the strip, `most` bytes at a time. */
bool sender_next(const struct sender *sender, size_t most, struct slice *slice);
/* Copies a slice of a prepared picture, or of black if that is NULL. */
void sender_copy(uint8_t *out, const uint8_t *prepared, struct slice slice);
/* Checks that the strip fits, given the options `universe` and `pixels`. */
bool sender_check_universes(const struct board *board, int highest, struct error *err);

static inline void put_be16(uint8_t *out, unsigned value)
{
	out[0] = value >> 8;
	out[1] = value;
}
