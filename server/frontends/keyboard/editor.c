#include "server/frontends/keyboard/editor.h"

#include <stdio.h>
#include <string.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "server/text/passage.h"

#define NOTICE_NS (800 * NS_PER_MS)
#define BLINK_NS (400 * NS_PER_MS)

/* The bicolor board's five colours, and speeds that step evenly at 30 and 60 frames a second. */
const struct dial dials[DIAL_COUNT] = {
	[DIAL_COLOR] = { "color", 5, { "red", "orangered", "orange", "yellowgreen", "lime" } },
	[DIAL_PATTERN] = { "effect", 5, { "still", "left", "right", "up", "blink" } },
	[DIAL_SPEED] = { "speed", 6, { "5", "10", "15", "30", "60", "120" } },
};

bool wording_set_text(struct wording *message, const char *text)
{
	for (message->length = 0; *text && message->length < EDITOR_MAX_CHARS;)
		message->codes[message->length++] = text_next(&text);
	return !*text;
}

char *wording_text(const struct wording *message, char text[EDITOR_TEXT_SIZE])
{
	size_t size = 0;

	for (int i = 0; i < message->length; i++)
		U8_APPEND_UNSAFE(text, size, message->codes[i]);
	text[size] = '\0';
	return text;
}

static bool reads_leftwards(const struct wording *message)
{
	for (int i = 0; i < message->length; i++) {
		UCharDirection direction = u_charDirection((UChar32)message->codes[i]);

		if (direction == U_LEFT_TO_RIGHT)
			return false;
		if (direction == U_RIGHT_TO_LEFT || direction == U_RIGHT_TO_LEFT_ARABIC)
			return true;
	}
	return false;
}

/* The next place either way that does not part a letter from its marks. */
static int place_beside(const struct editor *editor, int step)
{
	const struct wording *message = &editor->message;
	int at = CLAMP(editor->cursor + step, 0, message->length);

	while (at > 0 && at < message->length && code_is_mark(message->codes[at]))
		at += step;
	return at;
}

static void erase(struct editor *editor, int from, int to)
{
	struct wording *message = &editor->message;

	memmove(message->codes + from, message->codes + to,
		(message->length - to) * sizeof *message->codes);
	message->length -= to - from;
	editor->cursor = from;
	editor->changed |= to > from;
}

static void insert(struct editor *editor, uint32_t code)
{
	struct wording *message = &editor->message;
	uint32_t *at = message->codes + editor->cursor;

	if (message->length == EDITOR_MAX_CHARS) {
		editor_notify(editor, "Full");
		return;
	}
	memmove(at + 1, at, (message->length++ - editor->cursor++) * sizeof *at);
	*at = code;
	editor->changed = true;
}

static void turn(struct editor *editor, enum dial_id id)
{
	int *choice = &editor->message.choices[id];

	*choice = (*choice + 1) % dials[id].count;
	editor->changed = true;
	if (id == DIAL_PATTERN)
		editor_notify(editor, dials[id].values[*choice]);
	else if (id == DIAL_SPEED)
		snprintf(editor->notice, sizeof editor->notice, "%d/%d", *choice + 1,
			dials[id].count);
	else if (editor->message.length == 0)
		editor_notify(editor, "Abc");
}

static void edit(struct editor *editor, struct key key)
{
	int rightwards = reads_leftwards(&editor->message) ? -1 : 1;

	switch (key.press) {
	case PRESS_CHARACTER:
		insert(editor, key.value);
		break;
	case PRESS_LEFT:
	case PRESS_RIGHT:
		editor->cursor =
			place_beside(editor, key.press == PRESS_RIGHT ? rightwards : -rightwards);
		break;
	case PRESS_HOME:
	case PRESS_END:
		editor->cursor = key.press == PRESS_END ? editor->message.length : 0;
		break;
	case PRESS_BACKSPACE: /* one mark at a time, as Thai typists expect */
		erase(editor, MAX(editor->cursor - 1, 0), editor->cursor);
		break;
	case PRESS_DELETE:
		erase(editor, editor->cursor, place_beside(editor, 1));
		break;
	case PRESS_CLEAR:
		erase(editor, 0, editor->message.length);
		break;
	case PRESS_COLOR:
	case PRESS_PATTERN:
	case PRESS_SPEED:
		turn(editor, (enum dial_id)(key.press - PRESS_COLOR));
		break;
	case PRESS_ESCAPE:
		editor_close(editor);
		break;
	default:
		break;
	}
}

struct wish editor_press(struct editor *editor, struct key key, int64_t now_ns)
{
	if (key.press == PRESS_NOTHING)
		return (struct wish){ 0 };
	editor->pressed_ns = now_ns;
	editor->notice[0] = '\0';
	if (key.press == PRESS_MESSAGE)
		return (struct wish){ .save = editor->changed, .open = true };
	if (key.press == PRESS_LAYOUT)
		editor_notify(editor, key.layout);
	else if (editor->editing)
		edit(editor, key);
	else if (key.press != PRESS_ESCAPE)
		editor_notify(editor, "F1-8");
	return (struct wish){ .save = editor->editing && key.press == PRESS_ENTER };
}

int64_t editor_wait(struct editor *editor, int64_t now_ns)
{
	int64_t idle_ns = now_ns - editor->pressed_ns;

	if (idle_ns >= NOTICE_NS)
		editor->notice[0] = '\0';
	if (idle_ns >= editor->patience_ns)
		editor_close(editor);
	if (editor->notice[0])
		return editor->pressed_ns + NOTICE_NS;
	if (!editor->editing)
		return INT64_MAX;
	return editor->pressed_ns + MIN((idle_ns / BLINK_NS + 1) * BLINK_NS, editor->patience_ns);
}

void editor_open(struct editor *editor, const struct wording *message, int index)
{
	editor->editing = true;
	editor->changed = false;
	editor->message = *message;
	editor->cursor = message->length;
	snprintf(editor->notice, sizeof editor->notice, "F%d", index + 1);
}

void editor_close(struct editor *editor)
{
	editor->editing = editor->changed = false;
}

void editor_notify(struct editor *editor, const char *notice)
{
	snprintf(editor->notice, sizeof editor->notice, "%s", notice);
}

bool editor_cursor_lit(const struct editor *editor, int64_t now_ns)
{
	return (now_ns - editor->pressed_ns) / BLINK_NS % 2 == 0;
}
