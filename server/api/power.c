#include <math.h>

#include "server/api/handlers.h"
#include "server/wall/power.h"

static json_t *rounded(double value)
{
	return json_real(round(value * 1000) / 1000);
}

static json_t *describe_power(const struct show *show, const struct wall *wall,
	const struct image *canvas, struct exposure exposure)
{
	double share = (double)exposure.level / LINK_LEVEL_FULL, total_amps = 0;
	json_t *panels = json_array();
	struct meter meter = { 0 };

	for (size_t i = 0; i < wall->panels.count; i++) {
		const struct panel *panel = &wall->panels.at[i];
		const struct node *node = show_find_node(show, panel->node);
		double amps = node ? power_panel_amps(&meter, canvas, wall, panel, node) : 0;

		total_amps += amps;
		json_array_append_new(panels,
			json_pack("{si so so}", "number", panel->number, "amps",
				rounded(amps * share), "full_white_amps",
				node ? rounded(power_full_white_amps(panel, node)) : json_null()));
	}
	return json_pack("{sO so so so so}", "budget_amps",
		json_object_get(wall->resource.document, "budget_amps"), "amps",
		rounded(total_amps * share), "unlimited_amps",
		rounded(total_amps * exposure.wanted / LINK_LEVEL_FULL), "dimmed_to",
		rounded(exposure.wanted ? (double)exposure.level / exposure.wanted : 1), "panels",
		panels);
}

bool handle_wall_power(struct call *call)
{
	const struct wall *wall = show_need_wall(call->snapshot->show, call->names[0], &call->err);
	struct exposure exposure;
	struct image *canvas = wall
		? frame_loop_canvas(call->api->frame_loop, call->names[0], &exposure, &call->err)
		: NULL;

	if (!canvas)
		return false;

	bool ok = canvas->width == wall->width && canvas->height == wall->height
		? reply_json(
			  call, 200, describe_power(call->snapshot->show, wall, canvas, exposure))
		: error_set(&call->err, ERROR_UNAVAILABLE,
			  "The wall \"%s\" has just been resized. Try again.", call->names[0]);

	image_destroy(canvas);
	return ok;
}
