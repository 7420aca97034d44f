#include "server/frontends/keyboard/keyboard.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/ioctl.h>

#include "proto/base/log.h"
#include "proto/os/clock.h"
#include "server/frontends/device.h"
#include "server/frontends/keyboard/keys.h"
#include "server/frontends/keyboard/shelf.h"
#include "server/frontends/keyboard/view.h"
#include "server/frontends/sign.h"

struct keyboard {
	const struct keyboard_options *options;
	struct control control;
	struct frame_loop *frame_loop;
	struct device *device;
	struct keys *keys;
	struct input_event event; /* a FIFO, unlike evdev, may give part of one */
	size_t event_size;
	struct editor editor;
	struct loan loan;
	struct input *cover; /* what the editor's pictures go to the wall as, while it has any */
};

static bool attach(void *context, int fd, struct error *err)
{
	struct keyboard *keyboard = context;

	keys_reset(keyboard->keys);
	keyboard->event_size = 0;
	/* Or the console's login prompt would get every key too. A FIFO has nothing to grab. */
	return ioctl(fd, EVIOCGRAB, 1) == 0 || errno != EBUSY ||
		error_set(err, ERROR_UNAVAILABLE, "Another program has grabbed it. Stop that one.");
}

static const struct wall *wall_in(
	const struct keyboard *keyboard, const struct snapshot *snapshot, struct error *err)
{
	return sign_wall(snapshot->show, keyboard->options->wall, "--keyboard-wall", err);
}

static bool save(struct keyboard *keyboard, struct error *err)
{
	const struct snapshot *snapshot = control_snapshot(&keyboard->control);
	const struct wall *wall = wall_in(keyboard, snapshot, err);
	bool ok = wall &&
		shelf_put(&keyboard->control, wall->resource.name, &keyboard->loan,
			&keyboard->editor.message, err);

	if (ok)
		editor_close(&keyboard->editor);
	snapshot_release(snapshot);
	return ok;
}

static bool open_message(struct keyboard *keyboard, int index, struct error *err)
{
	const struct snapshot *snapshot = control_snapshot(&keyboard->control);
	struct wording message = { 0 };
	bool ok = wall_in(keyboard, snapshot, err) &&
		shelf_take(snapshot->show, index, &keyboard->loan, &message, err);

	if (ok)
		editor_open(&keyboard->editor, &message, keyboard->loan.index);
	else
		editor_close(&keyboard->editor);
	snapshot_release(snapshot);
	return ok;
}

static void press(struct keyboard *keyboard, struct key key, int64_t now_ns)
{
	struct wish wish = editor_press(&keyboard->editor, key, now_ns);
	struct error err;

	if ((wish.save && !save(keyboard, &err)) ||
		(wish.open && !open_message(keyboard, (int)key.value, &err))) {
		log_warn("At the keyboard: %s", err.message);
		editor_notify(&keyboard->editor, err.code == ERROR_TOO_LARGE ? "Long" : "Error");
	}
}

static void uncover(struct keyboard *keyboard)
{
	if (!keyboard->cover)
		return;
	frame_loop_put_live(keyboard->frame_loop, keyboard->cover, NULL);
	resource_release(&keyboard->cover->resource);
	keyboard->cover = NULL;
}

/* The pictures travel as a live input's do, so nothing is stored. This input is in no show. */
static struct input *make_cover(const struct wall *wall, struct error *err)
{
	json_t *document = json_pack("{ss ss}", "wall", wall->resource.name, "protocol", "http");
	struct input *input =
		(struct input *)resource_create(KIND_INPUT, "keyboard", document, err);

	json_decref(document);
	input->priority = INT_MAX;
	input->is_editor = true;
	return input;
}

static void show(struct keyboard *keyboard, int64_t now_ns)
{
	const struct snapshot *snapshot = control_snapshot(&keyboard->control);
	struct error err;
	const struct wall *wall = wall_in(keyboard, snapshot, &err);

	if (wall && (keyboard->editor.editing || keyboard->editor.notice[0])) {
		struct image *picture = image_create(wall->width, wall->height);

		if (!keyboard->cover)
			keyboard->cover = make_cover(wall, &err);
		view_draw(&keyboard->editor, snapshot->render->fonts, picture, now_ns);
		frame_loop_put_live(keyboard->frame_loop, keyboard->cover,
			live_frame_create(keyboard->cover, picture, &in6addr_any));
	} else {
		uncover(keyboard);
	}
	snapshot_release(snapshot);
}

static int64_t take(void *context, int fd, struct bytes bytes, int64_t now_ns)
{
	struct keyboard *keyboard = context;

	for (size_t i = 0; i < bytes.size; i++) {
		((uint8_t *)&keyboard->event)[keyboard->event_size++] = bytes.data[i];
		keyboard->event_size %= sizeof keyboard->event;
		if (keyboard->event_size == 0)
			press(keyboard, keys_take(keyboard->keys, &keyboard->event), now_ns);
	}

	int64_t due_ns = editor_wait(&keyboard->editor, now_ns);

	show(keyboard, now_ns);
	return due_ns;
}

static const struct device_user user = { "keyboard", attach, take };

struct keyboard *keyboard_create(const struct keyboard_options *options,
	const struct control *control, struct frame_loop *frame_loop, struct error *err)
{
	struct keyboard *keyboard = xcalloc(1, sizeof *keyboard);

	keyboard->options = options;
	keyboard->control = (struct control){ control->state, { .author = "keyboard" } };
	keyboard->frame_loop = frame_loop;
	keyboard->editor.patience_ns = options->timeout_s * NS_PER_S;
	keyboard->keys = keys_create(options->layouts, err);
	if (keyboard->keys)
		keyboard->device = device_create(options->device, &user, keyboard, err);
	if (keyboard->device)
		return keyboard;
	keyboard_destroy(keyboard);
	return NULL;
}

void keyboard_destroy(struct keyboard *keyboard)
{
	if (!keyboard)
		return;
	device_destroy(keyboard->device);
	uncover(keyboard);
	loan_finish(&keyboard->loan);
	keys_destroy(keyboard->keys);
	free(keyboard);
}
