#include "server/model/calibration.h"

static const struct field gain_fields[] = {
	{ FIELD_AS("r", struct gain, of[0], number), .max = 1, .initial = "1" },
	{ FIELD_AS("g", struct gain, of[1], number), .max = 1, .initial = "1" },
	{ FIELD_AS("b", struct gain, of[2], number), .max = 1, .initial = "1" },
	{ 0 },
};

const struct shape gain_shape = { .name = "Gain",
	.noun = "a gain",
	.help = "Scales each colour's light.",
	.size = sizeof(struct gain),
	.fields = gain_fields };

bool calibration_inherit(json_t *wall, const json_t *old_wall, const json_t *patch)
{
	static const char *const kept[] = { "brightness", "gamma", "gain", "full_white_amps" };

	if (!json_is_object(json_object_get(patch, "grid")))
		return false;

	json_t *by_node = json_object(), *panel;
	size_t index;

	json_array_foreach(json_object_get(old_wall, "panels"), index, panel) {
		const char *node = json_string_value(json_object_get(panel, "node"));

		if (node)
			json_object_set(by_node, node, panel);
	}
	json_array_foreach(json_object_get(wall, "panels"), index, panel) {
		const char *node = json_string_value(json_object_get(panel, "node"));
		const json_t *old = node ? json_object_get(by_node, node) : NULL;

		for (size_t i = 0; old && i < ARRAY_LEN(kept); i++)
			json_object_set(panel, kept[i], json_object_get(old, kept[i]));
	}
	json_decref(by_node);
	return true;
}
