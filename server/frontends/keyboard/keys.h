/* Turns evdev's key events into the editor's keys, in one of several XKB layouts. */
#pragma once

#include <linux/input.h>

#include "server/frontends/keyboard/editor.h"

struct keys;

/* `layouts` is a list such as "us,th,ir(pes_keypad)". On failure: NULL, with err set. */
struct keys *keys_create(const char *layouts, struct error *err);
/* Accepts NULL. */
void keys_destroy(struct keys *keys);

/* Forgets which keys are down, as after an unplugging. The layout stays. */
void keys_reset(struct keys *keys);
/* PRESS_NOTHING for most events. A key's `layout` lasts as long as `keys`. */
struct key keys_take(struct keys *keys, const struct input_event *event);
