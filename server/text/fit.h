/* Chooses what a text item leaves open: its font, its size and its effect. */
#pragma once

#include "server/text/layout.h"

struct fitted {
	struct layout *layout;   /* the caller holds it */
	enum text_effect effect; /* never EFFECT_AUTO */
};

/* The item's text is inked (markup.h). `chosen` is its font, or NULL. */
struct fitted fit_text(struct fonts *fonts, struct face *chosen, const struct text_item *item,
	int width, int height);
