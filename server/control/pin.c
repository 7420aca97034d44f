#include "server/control/pin.h"

#include "server/control/control_state.h"

const struct snapshot *control_pin(
	struct control *control, struct backup_contents *contents, struct error *err)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	contents->at_us = state->options.clocks->calendar_us();
	contents->keys = keyring_keys(state->options.home->keyring);
	contents->show = state->snapshot->show;

	const struct snapshot *snapshot = snapshot_hold(state->snapshot);
	struct store_view *view = store_view_open(state->store);

	state->pins++;
	pthread_mutex_unlock(&state->editing);

	/* The slow part, for which an alert must not wait. */
	contents->image = store_view_copy(view, &contents->image_size, err);
	if (contents->image)
		return snapshot;
	control_unpin(control, snapshot);
	return NULL;
}

void control_unpin(struct control *control, const struct snapshot *snapshot)
{
	struct control_state *state = control->state;

	pthread_mutex_lock(&state->editing);
	if (--state->pins == 0 && state->sweep_owed) {
		files_sweep(state->options.home->files_directory, state->snapshot->show);
		state->sweep_owed = false;
	}
	pthread_mutex_unlock(&state->editing);
	snapshot_release(snapshot);
}
