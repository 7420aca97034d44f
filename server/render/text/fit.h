/* Chooses what a text item leaves open: its font, its size and its effect. */
#pragma once

#include "server/render/text/layout.h"
#include "server/show/item.h"

struct fitted {
	struct layout *layout;   /* the caller owns it */
	enum text_effect effect; /* never EFFECT_AUTO */
};

struct fitted fit_text(struct fonts *fonts, const struct text_item *item, int width, int height);
