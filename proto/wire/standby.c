#include "proto/wire/standby.h"

#include <endian.h>
#include <sodium.h>
#include <stdlib.h>
#include <string.h>

#include "proto/pixel/tile.h"

#define MAGIC_SIZE (sizeof STANDBY_MAGIC - 1)
#define MAX_PICTURES (STANDBY_MAX_US / US_PER_S * STANDBY_MAX_FPS)

struct entry {
	int64_t at_ns;
	long position;
};

struct standby {
	FILE *file;
	int64_t id;
	struct entry *entries;
	size_t count;
	uint8_t *record; /* the last one read, with its length */
	size_t record_size;
};

static uint8_t *extend(struct standby_draft *draft, size_t size)
{
	draft->size += size;
	if (draft->size > draft->room) {
		draft->room = draft->size + draft->size / 2;
		draft->data = xrealloc(draft->data, draft->room, 1);
	}
	return draft->data + draft->size - size;
}

void standby_append(struct standby_draft *draft, const struct image *picture, int64_t at_us)
{
	uint8_t *coded = xrealloc(NULL, tile_bound(picture->width, picture->height), 1);
	enum tile_codec codec;
	/* The file outlasts the conversation in which the node named its codecs. */
	size_t coded_size = tile_encode(picture, TILE_CODECS_BASELINE, coded, &codec);
	struct message message = {
		.type = MESSAGE_TILE,
		.tile.show_at_ns = at_us * NS_PER_US,
		.tile.image = { picture->width, picture->height, codec, { coded, coded_size } },
	};
	size_t size = message_encode(&message, NULL);
	uint32_t length = htole32((uint32_t)size);

	if (draft->size == 0)
		memcpy(extend(draft, MAGIC_SIZE), STANDBY_MAGIC, MAGIC_SIZE);
	memcpy(extend(draft, sizeof length), &length, sizeof length);
	message_encode(&message, extend(draft, size));
	free(coded);
}

static int64_t finish_id(crypto_generichash_state *hash)
{
	uint64_t digest[crypto_generichash_BYTES / sizeof(uint64_t)];

	crypto_generichash_final(hash, (uint8_t *)digest, sizeof digest);
	return (int64_t)(le64toh(digest[0]) >> 1 | 1);
}

int64_t standby_id(struct bytes file)
{
	crypto_generichash_state hash;

	crypto_generichash_init(&hash, NULL, 0, crypto_generichash_BYTES);
	crypto_generichash_update(&hash, file.data, file.size);
	return finish_id(&hash);
}

/* The length is held against what is left of the file before anything is allocated for it. */
static bool read_record(
	struct standby *standby, long position, long end, struct tile *tile, struct error *err)
{
	struct message message;
	uint32_t length;

	if (fseek(standby->file, position, SEEK_SET) != 0 ||
		fread(&length, sizeof length, 1, standby->file) != 1 ||
		le32toh(length) > end - position - (int64_t)sizeof length)
		return error_set(err, ERROR_MALFORMED, "It is cut short at byte %ld.", position);

	size_t size = le32toh(length);

	standby->record_size = sizeof length + size;
	standby->record = xrealloc(standby->record, standby->record_size, 1);

	uint8_t *body = mempcpy(standby->record, &length, sizeof length);

	if (fread(body, 1, size, standby->file) != size ||
		!message_decode(&message, (struct bytes){ body, size }, err) ||
		message.type != MESSAGE_TILE ||
		!image_size_ok(message.tile.image.width, message.tile.image.height))
		return error_set(err, ERROR_MALFORMED, "It has no picture at byte %ld.", position);
	*tile = message.tile;
	return true;
}

/* One more entry always follows the last, with the position of the end. */
static bool add_entry(struct standby *standby, int64_t at_ns, struct error *err)
{
	size_t count = standby->count;
	long position = standby->entries[count].position;

	if (count == MAX_PICTURES)
		return error_set(err, ERROR_MALFORMED, "It has over %zu pictures.", count);
	if (count == 0 ? at_ns != 0
		       : at_ns <= standby->entries[count - 1].at_ns ||
				at_ns >= STANDBY_MAX_US * NS_PER_US)
		return error_set(
			err, ERROR_MALFORMED, "The picture at byte %ld is out of turn.", position);
	standby->entries = xrealloc(standby->entries, count + 2, sizeof(struct entry));
	standby->entries[count].at_ns = at_ns;
	standby->entries[++standby->count] =
		(struct entry){ INT64_MAX, position + (long)standby->record_size };
	return true;
}

static bool read_index(struct standby *standby, struct error *err)
{
	long end = fseek(standby->file, 0, SEEK_END) == 0 ? ftell(standby->file) : -1;
	uint8_t magic[MAGIC_SIZE];
	crypto_generichash_state hash;
	struct tile tile;

	if (end > STANDBY_MAX_BYTES)
		return error_set(err, ERROR_TOO_LARGE, "It is over %d bytes.", STANDBY_MAX_BYTES);
	if (fseek(standby->file, 0, SEEK_SET) != 0 ||
		fread(magic, sizeof magic, 1, standby->file) != 1 ||
		memcmp(magic, STANDBY_MAGIC, sizeof magic) != 0)
		return error_set(err, ERROR_MALFORMED, "It is not a standby loop.");
	crypto_generichash_init(&hash, NULL, 0, crypto_generichash_BYTES);
	crypto_generichash_update(&hash, magic, sizeof magic);
	standby->entries[0].position = sizeof magic;
	do {
		if (!read_record(
			    standby, standby->entries[standby->count].position, end, &tile, err) ||
			!add_entry(standby, tile.show_at_ns, err))
			return false;
		crypto_generichash_update(&hash, standby->record, standby->record_size);
	} while (standby->entries[standby->count].position < end);
	standby->id = finish_id(&hash);
	return true;
}

struct standby *standby_open(FILE *file, struct error *err)
{
	struct standby *standby = xcalloc(1, sizeof *standby);

	standby->file = file;
	standby->entries = xcalloc(1, sizeof(struct entry));
	if (read_index(standby, err))
		return standby;
	standby_close(standby);
	return NULL;
}

void standby_close(struct standby *standby)
{
	if (!standby)
		return;
	fclose(standby->file);
	free(standby->entries);
	free(standby->record);
	free(standby);
}

int64_t standby_id_of(const struct standby *standby)
{
	return standby->id;
}

bool standby_read(struct standby *standby, int64_t offset_ns, struct coded_image *image,
	int64_t *until_ns, struct error *err)
{
	size_t low = 0, high = standby->count;
	struct tile tile;

	while (high - low > 1) {
		size_t middle = (low + high) / 2;

		if (standby->entries[middle].at_ns <= offset_ns)
			low = middle;
		else
			high = middle;
	}
	*until_ns = MIN(*until_ns, standby->entries[high].at_ns);
	if (!read_record(standby, standby->entries[low].position, standby->entries[high].position,
		    &tile, err))
		return false;
	*image = tile.image;
	return true;
}

bool standby_check(struct bytes file, struct error *err)
{
	FILE *stream = file.size ? fmemopen((void *)file.data, file.size, "r") : NULL;

	if (!stream)
		return error_set(err, ERROR_MALFORMED, "It is empty.");

	struct standby *standby = standby_open(stream, err);
	struct image *picture = NULL;
	bool ok = standby != NULL;

	for (size_t i = 0; ok && i < standby->count; i++) {
		struct coded_image coded;

		ok = standby_read(standby, standby->entries[i].at_ns, &coded, &(int64_t){ 0 }, err);
		if (ok) {
			image_ensure(&picture, (int)coded.width, (int)coded.height);
			ok = tile_decode(picture, coded.codec, coded.data, err);
		}
	}
	image_destroy(picture);
	standby_close(standby);
	return ok;
}
