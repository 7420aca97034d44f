#include "server/api/handlers.h"

/* clang-format off */
const struct route routes[] = {
	{ "GET",    "/health",                       .handler = handle_health, .access = ACCESS_PUBLIC },

	{ "GET",    "/walls",                        handle_list,           .kind = KIND_WALL },
	{ "GET",    "/walls/{name}",                 handle_get,            .kind = KIND_WALL },
	{ "PUT",    "/walls/{name}",                 handle_put,            .kind = KIND_WALL, BODY_JSON },
	{ "PATCH",  "/walls/{name}",                 handle_patch,          .kind = KIND_WALL, BODY_JSON },
	{ "DELETE", "/walls/{name}",                 handle_delete,         .kind = KIND_WALL },
	{ "GET",    "/walls/{name}/now",             handle_wall_now,       .kind = KIND_WALL },
	{ "POST",   "/walls/{name}/jump",            handle_wall_jump,      .kind = KIND_WALL, BODY_JSON },
	{ "GET",    "/walls/{name}/power",           handle_wall_power,     .kind = KIND_WALL },
	{ "GET",    "/walls/{name}/canvas.png",      handle_wall_canvas,    .kind = KIND_WALL },
	{ "GET",    "/walls/{name}/snapshot.png",    handle_wall_snapshot,  .kind = KIND_WALL },

	{ "GET",    "/walls/{name}/panels",          handle_panel_list,     .kind = KIND_WALL },
	{ "GET",    "/walls/{name}/panels/{number}", handle_panel_get,      .kind = KIND_WALL },
	{ "PUT",    "/walls/{name}/panels/{number}", handle_panel_put,      .kind = KIND_WALL, BODY_JSON },
	{ "PATCH",  "/walls/{name}/panels/{number}", handle_panel_patch,    .kind = KIND_WALL, BODY_JSON },
	{ "DELETE", "/walls/{name}/panels/{number}", handle_panel_delete,   .kind = KIND_WALL },

	{ "GET",    "/walls/{name}/alerts",          handle_alert_list,     .kind = KIND_WALL },
	{ "POST",   "/walls/{name}/alerts",          handle_alert_raise,    .kind = KIND_WALL, BODY_JSON },
	{ "DELETE", "/walls/{name}/alerts",          handle_alerts_dismiss, .kind = KIND_WALL },
	{ "GET",    "/alerts",                       handle_alert_list,     .kind = KIND_ALERT },
	{ "POST",   "/alerts",                       handle_alert_raise,    .kind = KIND_ALERT, BODY_JSON },
	{ "DELETE", "/alerts",                       handle_alerts_dismiss, .kind = KIND_ALERT },
	{ "GET",    "/alerts/{name}",                handle_alert_get,      .kind = KIND_ALERT },
	{ "PUT",    "/alerts/{name}",                handle_alert_raise,    .kind = KIND_ALERT, BODY_JSON },
	{ "DELETE", "/alerts/{name}",                handle_delete,         .kind = KIND_ALERT },

	{ "GET",    "/playlists",                    handle_list,           .kind = KIND_PLAYLIST },
	{ "GET",    "/playlists/{name}",             handle_get,            .kind = KIND_PLAYLIST },
	{ "PUT",    "/playlists/{name}",             handle_put,            .kind = KIND_PLAYLIST, BODY_JSON },
	{ "PATCH",  "/playlists/{name}",             handle_patch,          .kind = KIND_PLAYLIST, BODY_JSON },
	{ "DELETE", "/playlists/{name}",             handle_delete,         .kind = KIND_PLAYLIST },
	{ "GET",    "/playlists/{name}/frame.png",   handle_playlist_frame, .kind = KIND_PLAYLIST,
		.query = "wall t_ms at " },
	{ "POST",   "/walls/{name}/preview.png",     handle_wall_preview,   .kind = KIND_WALL, BODY_JSON,
		.query = "t_ms at " },
	{ "GET",    "/failures",                     .handler = handle_failure_list },

	{ "GET",    "/variables",                    handle_list,           .kind = KIND_VARIABLE },
	{ "GET",    "/variables/{name}",             handle_get,            .kind = KIND_VARIABLE },
	{ "PUT",    "/variables/{name}",             handle_variable_put,   .kind = KIND_VARIABLE, BODY_JSON },
	{ "DELETE", "/variables/{name}",             handle_delete,         .kind = KIND_VARIABLE },
	{ "POST",   "/playlists/{name}/import",      handle_playlist_import, .kind = KIND_PLAYLIST, BODY_BYTES,
		.query = "charset " },

	{ "GET",    "/media",                        handle_list,           .kind = KIND_MEDIA },
	{ "GET",    "/media/{name}",                 handle_get,            .kind = KIND_MEDIA },
	{ "PUT",    "/media/{name}",                 handle_media_put,      .kind = KIND_MEDIA, BODY_FILE },
	{ "DELETE", "/media/{name}",                 handle_delete,         .kind = KIND_MEDIA },
	{ "GET",    "/media/{name}/file",            handle_media_file,     .kind = KIND_MEDIA },
	{ "GET",    "/media/{name}/thumbnail.png",   handle_media_thumbnail, .kind = KIND_MEDIA },

	{ "GET",    "/plays",                        .handler = handle_play_list,
		.query = "wall playlist schedule alert from to after limit " },
	{ "GET",    "/plays/totals",                 .handler = handle_play_totals,
		.query = "wall playlist schedule alert from to limit " },
	{ "GET",    "/plays.csv",                    .handler = handle_play_export,
		.query = "wall playlist schedule alert from to " },

	{ "GET",    "/nodes",                        handle_list,           .kind = KIND_NODE },
	{ "GET",    "/nodes/{name}",                 handle_get,            .kind = KIND_NODE },
	{ "DELETE", "/nodes/{name}",                 handle_delete,         .kind = KIND_NODE },
	{ "GET",    "/nodes/{name}/snapshot.png",    handle_node_snapshot,  .kind = KIND_NODE },
	{ 0 },
};
/* clang-format on */
