#include "proto/wire/message.h"

#include <string.h>
#include <zmq.h>

enum wire_kind {
	WIRE_NUMBER,
	WIRE_TEXT,
	WIRE_BYTES,
};

struct wire_field {
	uint8_t tag; /* 0 ends a table */
	enum wire_kind kind;
	size_t offset, size;
};

#define MEMBER(member) (((struct message *)NULL)->member)
#define KIND(member) \
	_Generic(MEMBER(member), int64_t : WIRE_NUMBER, char * : WIRE_TEXT, struct bytes : WIRE_BYTES)
#define FIELD(tag, member) \
	{ \
		tag, KIND(member), offsetof(struct message, member), sizeof MEMBER(member) \
	}
#define FIELDS(...) ((const struct wire_field[]){ __VA_ARGS__, { 0 } })

/* clang-format off */
static const struct wire_field *const layouts[] = {
	[MESSAGE_HELLO] = FIELDS(
		FIELD(1, hello.version),
		FIELD(2, hello.name),
		FIELD(3, hello.secret),
		FIELD(4, hello.software),
		FIELD(5, hello.board),
		FIELD(6, hello.port),
		FIELD(7, hello.width),
		FIELD(8, hello.height),
		FIELD(9, hello.codecs),
		FIELD(10, hello.takes_no_pixels)),
	[MESSAGE_WELCOME] = FIELDS(
		FIELD(1, welcome.version),
		FIELD(2, welcome.clock_id)),
	[MESSAGE_REFUSAL] = FIELDS(
		FIELD(1, refusal.reason),
		FIELD(2, refusal.revoked)),
	[MESSAGE_STRANGER] = (const struct wire_field[]){ { 0 } },
	[MESSAGE_HEARTBEAT] = FIELDS(
		FIELD(1, heartbeat.sent_ns),
		FIELD(2, heartbeat.tile_sequence),
		FIELD(3, heartbeat.frames_shown),
		FIELD(4, heartbeat.frames_late),
		FIELD(5, heartbeat.frames_dropped),
		FIELD(6, heartbeat.round_trip_ns),
		FIELD(7, heartbeat.clock_error_ns),
		FIELD(8, heartbeat.clock_drift_ppb),
		FIELD(9, heartbeat.refresh_millihertz),
		FIELD(10, heartbeat.ghost_ns),
		FIELD(11, heartbeat.warning),
		FIELD(12, heartbeat.longest_line_ns),
		FIELD(13, heartbeat.loop_id)),
	[MESSAGE_ECHO] = FIELDS(
		FIELD(1, echo.node_sent_ns),
		FIELD(2, echo.received_ns),
		FIELD(3, echo.sent_ns),
		FIELD(4, echo.calendar_offset_us)),
	[MESSAGE_PANEL] = FIELDS(
		FIELD(1, panel.number),
		FIELD(2, panel.x),
		FIELD(3, panel.y),
		FIELD(4, panel.width),
		FIELD(5, panel.height),
		FIELD(6, panel.canvas_width),
		FIELD(7, panel.canvas_height),
		FIELD(8, panel.frozen),
		FIELD(9, panel.rotation),
		FIELD(10, panel.flip_x),
		FIELD(11, panel.flip_y)),
	[MESSAGE_TILE] = FIELDS(
		FIELD(1, tile.sequence),
		FIELD(2, tile.show_at_ns),
		FIELD(3, tile.shading.level),
		FIELD(4, tile.image.width),
		FIELD(5, tile.image.height),
		FIELD(6, tile.image.codec),
		FIELD(7, tile.image.data),
		FIELD(8, tile.shading.gamma),
		FIELD(9, tile.shading.trim[0]),
		FIELD(10, tile.shading.trim[1]),
		FIELD(11, tile.shading.trim[2])),
	[MESSAGE_PICTURE_REQUEST] = FIELDS(
		FIELD(1, picture.id)),
	[MESSAGE_PICTURE] = FIELDS(
		FIELD(1, picture.id),
		FIELD(2, picture.image.width),
		FIELD(3, picture.image.height),
		FIELD(4, picture.image.codec),
		FIELD(5, picture.image.data)),
	[MESSAGE_FALLBACK] = FIELDS(
		FIELD(1, fallback.on_lost),
		FIELD(2, fallback.loop_id),
		FIELD(3, fallback.loop_bytes),
		FIELD(4, fallback.loop_us),
		FIELD(5, fallback.shading.level),
		FIELD(6, fallback.shading.gamma),
		FIELD(7, fallback.shading.trim[0]),
		FIELD(8, fallback.shading.trim[1]),
		FIELD(9, fallback.shading.trim[2])),
	[MESSAGE_PIECE_REQUEST] = FIELDS(
		FIELD(1, piece.loop_id),
		FIELD(2, piece.offset)),
	[MESSAGE_PIECE] = FIELDS(
		FIELD(1, piece.loop_id),
		FIELD(2, piece.offset),
		FIELD(3, piece.data)),
};
/* clang-format on */

#define VARINT_MAX 10

static size_t put_varint(uint8_t *out, uint64_t value)
{
	size_t size = 0;

	for (; value >= 0x80; value >>= 7)
		out[size++] = (uint8_t)(value | 0x80);
	out[size++] = (uint8_t)value;
	return size;
}

static bool take_varint(struct bytes *in, uint64_t *value)
{
	*value = 0;
	for (int shift = 0; shift < 64 && in->size > 0; shift += 7) {
		uint8_t byte = *in->data++;

		in->size--;
		*value |= (uint64_t)(byte & 0x7f) << shift;
		if (byte < 0x80)
			return true;
	}
	return false;
}

/* Empty for zero, which need not travel. */
static struct bytes field_value(const struct wire_field *field, const void *member, uint8_t *spare)
{
	if (field->kind == WIRE_BYTES)
		return *(const struct bytes *)member;
	if (field->kind == WIRE_TEXT)
		return (struct bytes){ member, strnlen(member, field->size - 1) };

	int64_t number = *(const int64_t *)member;
	uint64_t zigzag = (uint64_t)number << 1 ^ (number < 0 ? UINT64_MAX : 0);

	return (struct bytes){ spare, number ? put_varint(spare, zigzag) : 0 };
}

size_t message_encode(const struct message *message, uint8_t *out)
{
	size_t size = 1;

	if (out)
		out[0] = message->type;
	for (const struct wire_field *field = layouts[message->type]; field->tag; field++) {
		uint8_t spare[VARINT_MAX], head[1 + VARINT_MAX] = { field->tag };
		struct bytes value = field_value(field, (char *)message + field->offset, spare);
		size_t head_size = 1 + put_varint(head + 1, value.size);

		if (value.size == 0)
			continue;
		if (out)
			memcpy(mempcpy(out + size, head, head_size), value.data, value.size);
		size += head_size + value.size;
	}
	return size;
}

static bool store_value(const struct wire_field *field, void *member, struct bytes value)
{
	uint64_t zigzag;

	switch (field->kind) {
	case WIRE_BYTES:
		*(struct bytes *)member = value;
		return true;
	case WIRE_TEXT:
		if (value.size >= field->size || memchr(value.data, 0, value.size))
			return false;
		*(char *)mempcpy(member, value.data, value.size) = '\0';
		text_mend(member);
		return true;
	case WIRE_NUMBER:
		if (!take_varint(&value, &zigzag) || value.size > 0)
			return false;
		*(int64_t *)member = (int64_t)(zigzag >> 1 ^ (zigzag & 1 ? UINT64_MAX : 0));
		return true;
	}
	return false;
}

bool message_decode(struct message *message, struct bytes wire, struct error *err)
{
	memset(message, 0, sizeof *message);
	if (wire.size == 0)
		return error_set(err, ERROR_MALFORMED, "A link message is empty.");

	uint8_t type = wire.data[0];
	struct bytes rest = { wire.data + 1, wire.size - 1 };

	if (type >= ARRAY_LEN(layouts) || !layouts[type])
		return true;
	message->type = type;

	while (rest.size > 0) {
		const struct wire_field *field = layouts[type];
		uint8_t tag = *rest.data++;
		uint64_t size;

		rest.size--;
		while (field->tag && field->tag != tag)
			field++;
		if (!take_varint(&rest, &size) || size > rest.size ||
			(field->tag &&
				!store_value(field, (char *)message + field->offset,
					(struct bytes){ rest.data, size })))
			return error_set(err, ERROR_MALFORMED,
				"Field %u of link message %u is damaged.", tag, type);
		rest = (struct bytes){ rest.data + size, rest.size - size };
	}
	return true;
}

size_t message_send(const struct message *message, void *socket)
{
	size_t size = message_encode(message, NULL);
	zmq_msg_t frame;

	if (zmq_msg_init_size(&frame, size) != 0)
		return 0;
	message_encode(message, zmq_msg_data(&frame));
	if (zmq_msg_send(&frame, socket, ZMQ_DONTWAIT) >= 0)
		return size;
	zmq_msg_close(&frame);
	return 0;
}
