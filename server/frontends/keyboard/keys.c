#include "server/frontends/keyboard/keys.h"

#include <stdlib.h>
#include <string.h>
#include <unicode/unorm2.h>
#include <xkbcommon/xkbcommon.h>

#include "proto/base/text.h"

#define LAYOUTS_MAX 8
#define XKB_CODE(evdev_code) ((evdev_code) + 8)

enum {
	RELEASED,
	PRESSED,
	REPEATED,
};

/* Every layout hears every key, so that a held Shift carries over a switch. */
struct keys {
	char *list;
	struct layout_state {
		const char *name;
		struct xkb_keymap *map;
		struct xkb_state *state;
	} layouts[LAYOUTS_MAX];
	size_t count, current;
	bool down[KEY_CNT];
	const struct accent *accent; /* from a dead key, waiting for its letter */
};

static const struct binding {
	xkb_keysym_t symbols[2];
	enum press press;
	bool repeats;
} bindings[] = {
	{ { XKB_KEY_Left, XKB_KEY_KP_Left }, PRESS_LEFT, true },
	{ { XKB_KEY_Right, XKB_KEY_KP_Right }, PRESS_RIGHT, true },
	{ { XKB_KEY_Home, XKB_KEY_KP_Home }, PRESS_HOME, false },
	{ { XKB_KEY_End, XKB_KEY_KP_End }, PRESS_END, false },
	{ { XKB_KEY_BackSpace }, PRESS_BACKSPACE, true },
	{ { XKB_KEY_Delete, XKB_KEY_KP_Delete }, PRESS_DELETE, true },
	{ { XKB_KEY_Return, XKB_KEY_KP_Enter }, PRESS_ENTER, false },
	{ { XKB_KEY_Escape }, PRESS_ESCAPE, false },
	{ { XKB_KEY_F9 }, PRESS_COLOR, false },
	{ { XKB_KEY_F10 }, PRESS_PATTERN, false },
	{ { XKB_KEY_F11 }, PRESS_SPEED, false },
	{ { XKB_KEY_F12 }, PRESS_LAYOUT, false },
};

/* For each dead key from XKB_KEY_dead_grave on: its combining mark, and what Space makes of it. */
static const struct accent {
	uint16_t mark, alone;
} accents[] = { { 0x300, '`' }, { 0x301, '\'' }, { 0x302, '^' }, { 0x303, '~' }, { 0x304, 0xaf },
	{ 0x306, 0x2d8 }, { 0x307, 0x2d9 }, { 0x308, '"' }, { 0x30a, 0xb0 }, { 0x30b, 0x2dd },
	{ 0x30c, 0x2c7 }, { 0x327, 0xb8 }, { 0x328, 0x2db } };

static bool add_layout(
	struct keys *keys, struct xkb_context *context, const char *name, struct error *err)
{
	if (keys->count == LAYOUTS_MAX)
		return error_set(err, ERROR_INVALID, "keyboard-layouts is too long. List up to %d.",
			LAYOUTS_MAX);

	struct xkb_keymap *map = xkb_keymap_new_from_names(
		context, &(struct xkb_rule_names){ .layout = name }, XKB_KEYMAP_COMPILE_NO_FLAGS);

	keys->layouts[keys->count++] = (struct layout_state){ name, map, NULL };
	return map ||
		error_set(err, ERROR_INVALID,
			"There is no keyboard layout \"%s\". Use XKB's names, such as us, th, or ir "
			"for Persian.",
			name);
}

struct keys *keys_create(const char *layouts, struct error *err)
{
	struct keys *keys = xcalloc(1, sizeof *keys);
	struct xkb_context *context = xkb_context_new(XKB_CONTEXT_NO_ENVIRONMENT_NAMES);
	bool ok = context ||
		error_set(err, ERROR_SYSTEM, "There are no keyboard layouts. Install xkb-data.");
	char *rest = keys->list = xstrdup(layouts);

	if (ok)
		xkb_context_set_log_level(context, XKB_LOG_LEVEL_CRITICAL);
	for (char *name; ok && (name = strtok_r(rest, ", ", &rest));)
		ok = add_layout(keys, context, name, err);
	if (ok && keys->count == 0)
		ok = error_set(
			err, ERROR_INVALID, "keyboard-layouts is empty. List one, such as us.");
	xkb_context_unref(context);
	if (!ok) {
		keys_destroy(keys);
		return NULL;
	}
	keys_reset(keys);
	return keys;
}

void keys_destroy(struct keys *keys)
{
	if (!keys)
		return;
	for (size_t i = 0; i < keys->count; i++) {
		xkb_state_unref(keys->layouts[i].state);
		xkb_keymap_unref(keys->layouts[i].map);
	}
	free(keys->list);
	free(keys);
}

/* XKB counts presses, so it must hear each press and release exactly once. */
static void track(struct keys *keys, unsigned code, bool down)
{
	for (size_t i = 0; i < keys->count && keys->down[code] != down; i++)
		xkb_state_update_key(
			keys->layouts[i].state, XKB_CODE(code), down ? XKB_KEY_DOWN : XKB_KEY_UP);
	keys->down[code] = down;
}

void keys_reset(struct keys *keys)
{
	for (size_t i = 0; i < keys->count; i++) {
		xkb_state_unref(keys->layouts[i].state);
		keys->layouts[i].state = xkb_state_new(keys->layouts[i].map);
	}
	memset(keys->down, 0, sizeof keys->down);
	keys->accent = NULL;
	track(keys, KEY_NUMLOCK, true);
	track(keys, KEY_NUMLOCK, false);
}

static bool is_held(struct xkb_state *state, const char *modifier)
{
	return xkb_state_mod_name_is_active(state, modifier, XKB_STATE_MODS_EFFECTIVE) > 0;
}

static uint32_t add_accent(uint32_t code, const struct accent *accent)
{
	UErrorCode status = U_ZERO_ERROR;
	UChar32 accented =
		unorm2_composePair(unorm2_getNFCInstance(&status), (UChar32)code, accent->mark);

	if (code == ' ')
		return accent->alone;
	return accented > 0 ? (uint32_t)accented : code;
}

static struct key type(struct keys *keys, uint32_t code)
{
	struct key key = { PRESS_CHARACTER, keys->accent ? add_accent(code, keys->accent) : code,
		NULL };

	keys->accent = NULL;
	return key;
}

static struct key command(struct keys *keys, enum press press, bool control)
{
	keys->accent = NULL;
	if (control && (press == PRESS_BACKSPACE || press == PRESS_DELETE))
		press = PRESS_CLEAR;
	if (press == PRESS_LAYOUT)
		keys->current = (keys->current + 1) % keys->count;
	return (struct key){ press, 0, keys->layouts[keys->current].name };
}

static struct key translate(struct keys *keys, unsigned code, bool repeated)
{
	struct xkb_state *state = keys->layouts[keys->current].state;
	xkb_keysym_t symbol = xkb_state_key_get_one_sym(state, XKB_CODE(code));
	uint32_t character = xkb_keysym_to_utf32(symbol);
	bool control = is_held(state, XKB_MOD_NAME_CTRL);

	for (const struct binding *it = bindings; symbol && it < bindings + ARRAY_LEN(bindings);
		it++)
		if ((it->symbols[0] == symbol || it->symbols[1] == symbol) &&
			(it->repeats || !repeated))
			return command(keys, it->press, control);
	if (symbol - XKB_KEY_F1 < EDITOR_MESSAGES && !repeated)
		return (struct key){ PRESS_MESSAGE, symbol - XKB_KEY_F1, NULL };
	if (symbol - XKB_KEY_dead_grave < ARRAY_LEN(accents))
		keys->accent = &accents[symbol - XKB_KEY_dead_grave];
	if (text_is_control((int32_t)character) || control || is_held(state, XKB_MOD_NAME_ALT))
		return (struct key){ .press = PRESS_NOTHING };
	return type(keys, character);
}

struct key keys_take(struct keys *keys, const struct input_event *event)
{
	struct key key = { .press = PRESS_NOTHING };

	/* The kernel's queue overflowed, so a release may be lost. */
	if (event->type == EV_SYN && event->code == SYN_DROPPED)
		keys_reset(keys);
	if (event->type != EV_KEY || event->code >= KEY_CNT)
		return key;
	if (event->value != RELEASED)
		key = translate(keys, event->code, event->value == REPEATED);
	track(keys, event->code, event->value != RELEASED);
	return key;
}
