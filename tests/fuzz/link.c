/* What a server or a node hears from the other, and the keys that admit a node. */
#include <string.h>

#include "proto/wire/keys.h"
#include "proto/wire/message.h"
#include "tests/fuzz/fuzz.h"

static struct bytes encode(const struct message *message)
{
	size_t size = message_encode(message, NULL);
	uint8_t *wire = xcalloc(size, 1);

	require(message_encode(message, wire) == size);
	return (struct bytes){ wire, size };
}

/* Whatever was understood can be said again, and then means the same. */
static void read_message(struct bytes input)
{
	struct message message;
	struct error err = { 0 };

	if (!explained(message_decode(&message, input, &err), &err) ||
		message.type == MESSAGE_UNKNOWN)
		return;
	if (message.type == MESSAGE_HELLO)
		require(text_is_valid(message.hello.name) && text_is_valid(message.hello.board));

	struct bytes first = encode(&message);

	require(first.size <= input.size && message_decode(&message, first, &err));

	struct bytes second = encode(&message);

	require(second.size == first.size && memcmp(first.data, second.data, first.size) == 0);
	free((void *)first.data);
	free((void *)second.data);
}

static void sow_messages(void)
{
	static const uint8_t dot[] = { 255, 128, 0 };
	const struct coded_image image = { 1, 1, 0, { dot, sizeof dot } };
	const struct message messages[] = {
		{ MESSAGE_HELLO, .hello = { 1, "ป้าย", { dot, 3 }, .board = "hub75", .width = 64 } },
		{ MESSAGE_WELCOME, .welcome = { .version = 1, .clock_id = -7 } },
		{ MESSAGE_REFUSAL, .refusal = { .reason = "No." } },
		{ MESSAGE_HEARTBEAT, .heartbeat = { .sent_ns = INT64_MAX, .warning = "Hot." } },
		{ MESSAGE_ECHO, .echo = { .node_sent_ns = 1, .sent_ns = 3 } },
		{ MESSAGE_PANEL, .panel = { .number = 1, .width = 64, .rotation = 90 } },
		{ MESSAGE_TILE, .tile = { .sequence = 1, .shading.level = 9, .image = image } },
		{ MESSAGE_PICTURE, .picture = { 1, image } },
	};

	for (size_t i = 0; i < ARRAY_LEN(messages); i++) {
		struct bytes wire = encode(&messages[i]);

		sow(wire);
		free((void *)wire.data);
	}
}

static void read_keys(struct bytes input)
{
	struct key_pair pair;
	struct join_key key, again;

	key_pair_parse(&pair, input);
	if (!join_key_parse(&key, input))
		return;

	char *text = join_key_text(&key);

	require(join_key_parse(&again, (struct bytes){ (uint8_t *)text, strlen(text) }) &&
		memcmp(&key, &again, sizeof key) == 0);
	free(text);
}

static void sow_keys(void)
{
	char *texts[] = { join_key_text(&(struct join_key){ { 1 }, { 2 } }),
		key_pair_text(&(struct key_pair){ { 3 }, { 4 } }) };

	for (size_t i = 0; i < ARRAY_LEN(texts); i++) {
		sow((struct bytes){ (uint8_t *)texts[i], strlen(texts[i]) });
		free(texts[i]);
	}
}

const struct subject subjects[] = {
	{ "message", read_message, .make_seeds = sow_messages },
	{ "keys", read_keys, .make_seeds = sow_keys },
	{ 0 },
};
