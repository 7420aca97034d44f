/* Every handler, under the file that it is in. routes.c says where each is served. */
#pragma once

#include "server/api/call.h"

/* resources.c: the calls that all kinds share */
call_handler handle_list, handle_get, handle_put, handle_patch, handle_delete;
/* Answers with what an operation left, and releases it. */
bool reply_outcome(struct call *call, struct outcome *outcome);
/* A new array of every resource of a kind, as GET gives them. */
json_t *describe_all(const struct call *call, enum kind_id kind);

/* accounts.c */
call_handler handle_user_put, handle_token_put, handle_change_list;
void describe_account(const struct call *call, const struct resource *account, json_t *document);

/* alerts.c: for one wall if the path names one, and otherwise for all */
call_handler handle_alert_list, handle_alert_get, handle_alert_raise, handle_alerts_dismiss;
/* Adds to an answer of /now the alert that shows at an instant, and returns the answer. */
json_t *with_alert(json_t *now, const struct screen *screen, int64_t at_us);

/* agenda.c */
call_handler handle_wall_agenda, handle_wall_occurrences;
/* An instant, or a local time in the zone. Leaves *at_us alone if it was not given. */
bool call_query_instant(
	struct call *call, const char *name, const struct time_zone *tz, int64_t *at_us);
/* Adds what the schedules decide at an instant, why, and what follows. */
void explain_instant(const struct screen *screen, int64_t at_us, json_t *answer);

/* backup.c */
call_handler handle_backup, handle_restore;

/* events.c */
call_handler handle_events;

/* fonts.c */
call_handler handle_font_list, handle_font_get, handle_font_put, handle_font_delete,
	handle_font_file, handle_font_table, handle_glyph_list, handle_glyph_get,
	handle_glyph_change, handle_bitmap_table;

/* inputs.c */
call_handler handle_input_save, handle_input_frames;
void describe_input(const struct call *call, const struct resource *input, json_t *document);
/* Sets call->frames, before the body comes. */
bool open_frame_stream(struct call *call);
/* Adds to an answer of /now the inputs that are live on the wall. */
void explain_live_frames(struct call *call, const struct screen *screen, json_t *now);

/* media.c */
call_handler handle_media_put, handle_media_thumbnail, handle_media_file;

/* metrics.c */
call_handler handle_metrics;

/* nodes.c */
call_handler handle_node_picture, handle_node_revoke;
/* Adds a node's live state to a copy of its document. */
void describe_node(const struct call *call, const struct resource *node, json_t *document);

/* panels.c */
call_handler handle_panel_list, handle_panel_get, handle_panel_put, handle_panel_patch,
	handle_panel_delete;

/* playlists.c */
call_handler handle_playlist_frame, handle_playlist_import, handle_wall_preview, handle_preview,
	handle_failure_list;

/* plays.c */
call_handler handle_play_list, handle_play_totals, handle_play_export;

/* power.c */
call_handler handle_wall_power;

/* schedules.c */
call_handler handle_schedule_import, handle_occurrence_patch, handle_occurrence_delete,
	handle_wall_calendar;

/* server.c */
call_handler handle_health, handle_description, handle_join, handle_join_rotate;

/* session.c */
call_handler handle_session_open, handle_session_get, handle_session_close, handle_session_password;

/* timezones.c */
call_handler handle_timezone_list;

/* variables.c */
call_handler handle_variable_put;

/* walls.c */
call_handler handle_wall_now, handle_wall_jump, handle_wall_canvas, handle_wall_picture;

/* warnings.c */
call_handler handle_warning_list;
json_t *describe_warnings(const struct call *call);
