#include "server/items/loop.h"

/* Keeps origins within what a playhead can store. */
#define ROUNDS_MAX_US INT64_C(1000000000000000)

/* The items that take time, in the order of one round. */
struct deck {
	uint16_t at[LOOP_MAX_ITEMS];
	size_t count;
};

uint64_t scramble(uint64_t value)
{
	value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
	value = (value ^ value >> 27) * 0x94d049bb133111eb;
	return value ^ value >> 31;
}

static int64_t listed_start_us(struct loop loop, size_t index)
{
	return index ? loop.ends_us[index - 1] : 0;
}

int64_t loop_length_us(struct loop loop)
{
	return listed_start_us(loop, loop.count);
}

int64_t loop_duration_us(struct loop loop, size_t index)
{
	return loop.ends_us[index] - listed_start_us(loop, index);
}

static size_t pick(struct loop loop, int64_t round, size_t choices)
{
	return scramble(scramble(loop.seed + (uint64_t)round) + choices) % choices;
}

static void swap(struct deck *deck, size_t i, size_t j)
{
	uint16_t held = deck->at[i];

	deck->at[i] = deck->at[j];
	deck->at[j] = held;
}

/*
 * Fisher and Yates settle the last place first, so one pick says how the round before ended, and
 * this one can avoid starting the same way. Two items can only take turns.
 */
static void deal(struct loop loop, int64_t round, struct deck *deck)
{
	deck->count = 0;
	for (size_t i = 0; i < loop.count; i++)
		if (loop_duration_us(loop, i) > 0)
			deck->at[deck->count++] = (uint16_t)i;
	if (deck->count < 3)
		return;

	uint16_t just_played = deck->at[pick(loop, round - 1, deck->count)];

	for (size_t left = deck->count; left > 1; left--)
		swap(deck, left - 1, pick(loop, round, left));
	if (deck->at[0] == just_played)
		swap(deck, 0, 1);
}

/* Both give the item that is playing offset_us into a round, and add its offset to the start. */
static void find_shuffled(struct loop loop, int64_t offset_us, struct cue *cue)
{
	struct deck deck;

	deal(loop, cue->round, &deck);
	for (size_t i = 0; i < deck.count; i++) {
		int64_t duration_us = loop_duration_us(loop, deck.at[i]);

		cue->index = deck.at[i];
		if (offset_us < duration_us)
			return;
		offset_us -= duration_us;
		cue->start_us += duration_us;
	}
}

static void find_listed(struct loop loop, int64_t offset_us, struct cue *cue)
{
	size_t low = 0, high = loop.count - 1;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (loop.ends_us[middle] <= offset_us)
			low = middle + 1;
		else
			high = middle;
	}
	cue->index = low;
	cue->start_us += listed_start_us(loop, low);
}

bool loop_cue(struct loop loop, int64_t origin_us, int64_t at_us, struct cue *cue)
{
	int64_t length_us = loop_length_us(loop);

	if (length_us == 0)
		return false;

	int64_t offset_us = floor_mod(at_us - origin_us, length_us);

	*cue = (struct cue){
		.start_us = at_us - offset_us,
		.round = floor_div(at_us - origin_us, length_us),
	};
	(loop.shuffled ? find_shuffled : find_listed)(loop, offset_us, cue);
	cue->end_us = cue->start_us + loop_duration_us(loop, cue->index);
	return true;
}

static int64_t shuffled_start_us(struct loop loop, size_t index, int64_t round)
{
	struct deck deck;
	int64_t start_us = 0;

	deal(loop, round, &deck);
	for (size_t i = 0; i < deck.count && deck.at[i] != index; i++)
		start_us += loop_duration_us(loop, deck.at[i]);
	return start_us;
}

int64_t loop_origin_us(struct loop loop, size_t index, int64_t round, int64_t start_us)
{
	int64_t length_us = loop_length_us(loop);

	if (round < 0 || round > ROUNDS_MAX_US / MAX(length_us, 1))
		round = 0;
	return start_us - round * length_us -
		(loop.shuffled ? shuffled_start_us(loop, index, round)
			       : listed_start_us(loop, index));
}
