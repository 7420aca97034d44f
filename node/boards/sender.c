#include "node/boards/sender.h"

#include <string.h>

bool sender_open(struct board *board, size_t size, int usual_port, struct error *err)
{
	struct sender *sender = board->state = xcalloc(1, size);

	if (!strip_open(&sender->strip, board, "rgb", err))
		return false;
	board->prepared_size = strip_size(&sender->strip);
	board->feed.udp_port = usual_port;
	return true;
}

void sender_prepare(
	struct board *board, const struct image *picture, const struct tone *tone, void *prepared)
{
	strip_fill(&((struct sender *)board->state)->strip, picture, tone, prepared);
}

bool sender_next(const struct sender *sender, size_t most, struct slice *slice)
{
	size_t total = strip_size(&sender->strip);

	slice->offset += slice->size;
	slice->index = slice->offset / most;
	slice->size = MIN(most, total - slice->offset);
	slice->last = slice->offset + slice->size == total;
	return slice->size > 0;
}

void sender_copy(uint8_t *out, const uint8_t *prepared, struct slice slice)
{
	if (prepared)
		memcpy(out, prepared + slice.offset, slice.size);
	else
		memset(out, 0, slice.size);
}

bool sender_check_universes(const struct board *board, int highest, struct error *err)
{
	int first = spec_value(&board->spec, "universe"),
	    pixels = spec_value(&board->spec, "pixels");
	int last = first + (board->width * board->height - 1) / pixels;

	return last <= highest ||
		error_set(err, ERROR_INVALID,
			"The board would take universes %d to %d, and %s ends at %d. Lower universe, "
			"or use a smaller board.",
			first, last, board->spec.form->kind, highest);
}
