/* The editor at the sign: a state machine from key to state. It does no I/O and reads no clock. */
#pragma once

#include "proto/base/error.h"

#define EDITOR_MESSAGES 8
#define EDITOR_MAX_CHARS 500
#define EDITOR_TEXT_SIZE (4 * EDITOR_MAX_CHARS + 1)

enum press {
	PRESS_NOTHING,
	PRESS_COLOR,
	PRESS_PATTERN,
	PRESS_SPEED,
	PRESS_LAYOUT,
	PRESS_MESSAGE,
	PRESS_CHARACTER,
	PRESS_LEFT,
	PRESS_RIGHT,
	PRESS_HOME,
	PRESS_END,
	PRESS_BACKSPACE,
	PRESS_DELETE,
	PRESS_CLEAR,
	PRESS_ENTER,
	PRESS_ESCAPE,
};

struct key {
	enum press press;
	uint32_t value;     /* a character's code point, or a message's index */
	const char *layout; /* the new one, with PRESS_LAYOUT */
};

/* What a key steps through. The order is that of their presses. */
enum dial_id {
	DIAL_COLOR,
	DIAL_PATTERN,
	DIAL_SPEED,
	DIAL_COUNT,
};

struct dial {
	const char *field; /* of a text item */
	int count;
	const char *values[6];
};

extern const struct dial dials[DIAL_COUNT];

/* A message, as far as the keys can change it. */
struct wording {
	uint32_t codes[EDITOR_MAX_CHARS];
	int length;
	int choices[DIAL_COUNT]; /* -1: a value that the dial lacks, which stays as it is */
};

/* It starts as zeros, but for patience_ns. */
struct editor {
	int64_t patience_ns; /* how long an edit lasts with no key */
	bool editing, changed;
	struct wording message;
	int cursor;      /* how many characters come before it */
	char notice[16]; /* shown for a moment in place of the text */
	int64_t pressed_ns;
};

/* What a key asks of the editor's owner, to be done in this order. */
struct wish {
	bool save; /* the message; then call editor_close(), or editor_notify() if that failed */
	bool open; /* the message that the key names, with editor_open() */
};

struct wish editor_press(struct editor *editor, struct key key, int64_t now_ns);
/* Ends a notice or an abandoned edit. Returns when the look next changes, or INT64_MAX. */
int64_t editor_wait(struct editor *editor, int64_t now_ns);
void editor_open(struct editor *editor, const struct wording *message, int index);
void editor_close(struct editor *editor);
void editor_notify(struct editor *editor, const char *notice);
/* The cursor blinks, and is lit after each key. */
bool editor_cursor_lit(const struct editor *editor, int64_t now_ns);

/* False if the text is too long. */
bool wording_set_text(struct wording *message, const char *text);
/* Returns `text`. */
char *wording_text(const struct wording *message, char text[EDITOR_TEXT_SIZE]);
