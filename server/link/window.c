#include "server/link/window.h"

bool window_is_open(const struct window *window, int64_t now_ns, int64_t patience_ns)
{
	int64_t waiting = window->sent - window->acknowledged;

	return waiting == 0 ||
		(waiting < WINDOW_TILES &&
			now_ns - window->sent_ns[window->acknowledged % WINDOW_TILES] <
				patience_ns);
}

void window_advance(struct window *window, int64_t now_ns)
{
	window->sent_ns[window->sent++ % WINDOW_TILES] = now_ns;
}

void window_acknowledge(struct window *window, int64_t sequence)
{
	window->acknowledged = CLAMP(sequence, window->acknowledged, window->sent);
}
