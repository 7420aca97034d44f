#include "node/link/link.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "node/display/present.h"
#include "node/link/connection.h"
#include "node/link/pulse.h"
#include "node/offline/player.h"
#include "proto/base/log.h"
#include "proto/os/watchdog.h"
#include "proto/pixel/tile.h"

#define HELLO_NS (500 * NS_PER_MS)
#define REFUSED_NS (2 * NS_PER_S)
/* For a new socket to be answered. */
#define DIAL_NS (2 * NS_PER_S)
/* How soon to look whether the offline store has stored a piece, and to ask again for one. */
#define STORED_NS (2 * NS_PER_MS)
#define ASK_AGAIN_NS (250 * NS_PER_MS)

struct link {
	const struct link_config *config;
	struct display *display;
	struct connection *connection;
	struct clock_sync *sync;
	struct pulse pulse;
	struct offline_player player;

	bool welcomed;
	int64_t welcomed_ns, clock_id;
	int64_t hello_ns;          /* when the next is due, until it is welcomed */
	int64_t give_up_ns;        /* when silence calls for a new socket */
	int64_t offline_player_ns; /* when the fallback starts, or is next seen to */
	int64_t ask_ns;            /* when to ask for a piece of the standby loop */
	struct refusal refusal;    /* the last one logged */

	struct image *tile;
	int64_t tile_sequence, bad_tiles;
	struct error tile_trouble;
	char warning[sizeof((struct heartbeat){ 0 }.warning)]; /* the last one logged */
};

static void start_over(struct link *link, int64_t hello_ns)
{
	link->welcomed = false;
	link->hello_ns = hello_ns;
}

static void send_hello(struct link *link, int64_t now_ns)
{
	const struct link_config *config = link->config;
	struct message message = {
		.type = MESSAGE_HELLO,
		.hello = {
			.version = LINK_VERSION,
			.secret = { config->join.secret, KEY_SIZE },
			.software = LAMPWALL_VERSION,
			.width = config->width,
			.height = config->height,
			.takes_no_pixels = config->takes_no_pixels,
			.codecs = TILE_CODECS_ALL,
		},
	};

	snprintf(message.hello.name, sizeof message.hello.name, "%s", config->name);
	snprintf(message.hello.board, sizeof message.hello.board, "%s", config->board);
	snprintf(message.hello.port, sizeof message.hello.port, "%s", config->port);
	if (connection_send(link->connection, &message))
		link->hello_ns = now_ns + HELLO_NS;
}

/* Picks the gravest trouble, and logs it if it is news. */
static void update_warning(struct link *link, const struct display_status *status)
{
	struct error keeping = offline_store_trouble(link->player.store);
	const struct error *troubles[] = { &status->port_trouble, &status->place_trouble,
		&link->tile_trouble, &status->refresh_trouble, &keeping };
	const char *warning = "";

	for (size_t i = 0; i < ARRAY_LEN(troubles) && !*warning; i++)
		if (troubles[i]->code != ERROR_NONE)
			warning = troubles[i]->message;
	if (*warning && strcmp(warning, link->warning) != 0)
		log_warn("%s", warning);
	snprintf(link->warning, sizeof link->warning, "%s", warning);
}

static void send_heartbeat(struct link *link, int64_t now_ns)
{
	struct display_status status = display_status(link->display);
	struct clock_estimate clock = clock_sync_estimate(link->sync);
	struct message message = {
		.type = MESSAGE_HEARTBEAT,
		.heartbeat = {
			.tile_sequence = link->tile_sequence,
			.frames_shown = status.frames_shown,
			.frames_late = status.frames_late,
			.frames_dropped = status.frames_dropped + link->bad_tiles,
			.round_trip_ns = clock.round_trip_ns,
			.clock_error_ns = clock.error_ns,
			.clock_drift_ppb = llround(clock.drift * 1e9),
			.refresh_millihertz = status.refresh.millihertz,
			.longest_line_ns = status.refresh.longest_line_ns,
			.ghost_ns = status.ghost_ns,
			.loop_id = link->player.kept.fallback.loop_id,
		},
	};

	update_warning(link, &status);
	memcpy(message.heartbeat.warning, link->warning, sizeof link->warning);
	message.heartbeat.sent_ns = clock_monotonic_ns();
	connection_send(link->connection, &message);
	pulse_beat(&link->pulse, link->sync, now_ns);
}

static void take_refusal(struct link *link, const struct message *message, int64_t now_ns)
{
	if (!*link->refusal.reason || strcmp(message->refusal.reason, link->refusal.reason) != 0)
		log_error("The server refuses this node: %s", message->refusal.reason);
	if (message->refusal.revoked && !link->refusal.revoked) {
		offline_store_aim(
			link->player.store, &(struct fallback){ .on_lost = ON_LOST_DARK });
		offline_player_darken(&link->player);
		link->offline_player_ns = now_ns;
	}
	link->refusal = message->refusal;
	start_over(link, now_ns + REFUSED_NS);
	link->give_up_ns = link->hello_ns + LINK_SILENCE_NS;
}

static void take_welcome(struct link *link, const struct message *message, int64_t now_ns)
{
	const struct welcome *welcome = &message->welcome;

	if (welcome->version != LINK_VERSION) {
		struct message mismatch = { .type = MESSAGE_REFUSAL };

		snprintf(mismatch.refusal.reason, sizeof mismatch.refusal.reason,
			"It speaks link version %" PRId64
			", and the node version %d. Upgrade the %s.",
			welcome->version, LINK_VERSION,
			welcome->version > LINK_VERSION ? "node" : "server");
		take_refusal(link, &mismatch, now_ns);
		return;
	}
	offline_player_yield(&link->player);
	if (welcome->clock_id != link->clock_id) {
		link->player.clock.known = false;
		clock_sync_reset(link->sync);
		display_forget_clock(link->display);
	}
	if (!link->welcomed)
		log_info("Joined the server at %s.", link->config->server);
	link->welcomed = true;
	link->welcomed_ns = now_ns;
	link->clock_id = welcome->clock_id;
	link->tile_sequence = 0;
	link->refusal = (struct refusal){ .reason = "" };
}

static void take_stranger(struct link *link, const struct message *message, int64_t now_ns)
{
	start_over(link, now_ns);
}

static void take_echo(struct link *link, const struct message *message, int64_t now_ns)
{
	const struct echo *echo = &message->echo;
	struct round_trip trip = { echo->node_sent_ns, echo->received_ns, echo->sent_ns, now_ns };

	if (echo->node_sent_ns < link->welcomed_ns || !clock_sync_add(link->sync, trip))
		return;
	link->player.clock = clock_sync_estimate(link->sync);
	link->player.calendar_offset_us =
		clock_instant_ok(echo->calendar_offset_us) ? echo->calendar_offset_us : 0;
	display_set_clock(link->display, link->player.clock);
}

static bool placement_ok(const struct placement *panel)
{
	const int64_t lengths[] = { panel->x, panel->y, panel->width, panel->height,
		panel->canvas_width, panel->canvas_height };

	for (size_t i = 0; i < ARRAY_LEN(lengths); i++)
		if (lengths[i] < 0 || lengths[i] > IMAGE_MAX_SIDE)
			return false;
	return panel->number == 0 ||
		(panel->number > 0 && panel->number <= IMAGE_MAX_PIXELS &&
			image_size_ok(panel->width, panel->height) &&
			panel->x + panel->width <= panel->canvas_width &&
			panel->y + panel->height <= panel->canvas_height);
}

static void take_panel(struct link *link, const struct message *message, int64_t now_ns)
{
	if (placement_ok(&message->panel))
		display_place(link->display, &message->panel);
	else
		log_warn("The server's panel %" PRId64 " is not on its canvas, and is ignored.",
			message->panel.number);
}

/* A bad tile is acknowledged too, or the server would hold back the good ones after it. */
static void take_tile(struct link *link, const struct message *message, int64_t now_ns)
{
	const struct tile *tile = &message->tile;

	link->tile_sequence = MAX(tile->sequence, 0);
	link->tile_trouble.code = ERROR_NONE;
	if (present_tile(link->display, &link->tile, tile, &link->tile_trouble))
		return;
	error_prepend(&link->tile_trouble, "A tile from the server cannot be shown. ");
	link->bad_tiles++;
}

static void take_picture_request(struct link *link, const struct message *message, int64_t now_ns)
{
	struct image *image = display_picture(link->display);
	uint8_t *coded = xcalloc(tile_bound(image->width, image->height), 1);
	enum tile_codec codec;
	size_t size = tile_encode(image, TILE_CODECS_BASELINE, coded, &codec);
	struct message answer = {
		.type = MESSAGE_PICTURE,
		.picture = { message->picture.id,
			{ image->width, image->height, codec, { coded, size } } },
	};

	connection_send(link->connection, &answer);
	free(coded);
	image_destroy(image);
}

static void take_fallback(struct link *link, const struct message *message, int64_t now_ns)
{
	offline_store_aim(link->player.store, &message->fallback);
	link->ask_ns = now_ns + STORED_NS;
}

static void take_piece(struct link *link, const struct message *message, int64_t now_ns)
{
	offline_store_offer(link->player.store, &message->piece);
	link->ask_ns = now_ns + STORED_NS;
}

/* One piece at a time, so that the loop comes no faster than the link and the disk allow. */
static void ask_for_piece(struct link *link, int64_t now_ns)
{
	struct message request = { .type = MESSAGE_PIECE_REQUEST };
	bool idle = offline_store_wants(link->player.store, &request.piece);

	if (idle && request.piece.loop_id)
		connection_send(link->connection, &request);
	link->ask_ns = now_ns + (idle ? ASK_AGAIN_NS : STORED_NS);
}

static const struct {
	enum message_type type;
	bool needs_welcome;
	void (*take)(struct link *link, const struct message *message, int64_t now_ns);
} handlers[] = {
	{ MESSAGE_WELCOME, false, take_welcome },
	{ MESSAGE_REFUSAL, false, take_refusal },
	/* Several heartbeats may each draw one; the first is enough. */
	{ MESSAGE_STRANGER, true, take_stranger },
	{ MESSAGE_ECHO, true, take_echo },
	{ MESSAGE_PANEL, true, take_panel },
	{ MESSAGE_TILE, true, take_tile },
	{ MESSAGE_PICTURE_REQUEST, true, take_picture_request },
	{ MESSAGE_FALLBACK, true, take_fallback },
	{ MESSAGE_PIECE, true, take_piece },
};

static void take_message(struct link *link, const struct message *message, int64_t now_ns)
{
	link->give_up_ns = MAX(link->give_up_ns, now_ns + LINK_SILENCE_NS);
	pulse_hear(&link->pulse, message->type, now_ns);
	for (size_t i = 0; i < ARRAY_LEN(handlers); i++)
		if (handlers[i].type == message->type &&
			(link->welcomed || !handlers[i].needs_welcome))
			handlers[i].take(link, message, now_ns);
	/* A closed connection gets the same patience as a silent one, so a restart is not seen. */
	if (link->welcomed)
		link->offline_player_ns = now_ns + LINK_SILENCE_NS;
}

static void lose_server(struct link *link, int64_t now_ns)
{
	if (link->welcomed)
		log_warn("Lost the server at %s.", link->config->server);
	start_over(link, now_ns);
	link->give_up_ns = now_ns + DIAL_NS;
}

static enum connection_event wait_for_event(struct link *link, struct message *message)
{
	/* A hello that is due goes as soon as there is a connection to take it. */
	bool hello_is_due = !link->welcomed && clock_monotonic_ns() >= link->hello_ns;
	int64_t speak_ns = link->welcomed ? link->pulse.due_ns : link->hello_ns;
	int64_t deadline_ns = hello_is_due ? link->give_up_ns : MIN(speak_ns, link->give_up_ns);

	deadline_ns = MIN(deadline_ns, link->welcomed ? link->ask_ns : link->offline_player_ns);
	return connection_wait(link->connection, deadline_ns, hello_is_due, message);
}

static void do_what_is_due(struct link *link, int64_t now_ns)
{
	offline_player_refresh(&link->player);
	if (link->welcomed && now_ns >= link->pulse.due_ns)
		send_heartbeat(link, now_ns);
	if (link->welcomed && now_ns >= link->ask_ns)
		ask_for_piece(link, now_ns);
	if (!link->welcomed && now_ns >= link->offline_player_ns)
		link->offline_player_ns = offline_player_play(&link->player, now_ns);
}

static bool converse(struct link *link, struct error *err)
{
	struct watchdog watchdog;

	watchdog_start(&watchdog, clock_monotonic_ns());
	for (;;) {
		struct message message;
		enum connection_event event = wait_for_event(link, &message);
		int64_t now_ns = clock_monotonic_ns();

		if (watchdog_is_due(&watchdog, now_ns) && display_has_turned(link->display))
			watchdog_ping(&watchdog);
		switch (event) {
		case CONNECTION_STOPPED:
			return true;
		case CONNECTION_MESSAGE:
			/* What waited while this process was stopped is out of date. */
			if (!link->welcomed || now_ns < link->give_up_ns)
				take_message(link, &message, now_ns);
			break;
		case CONNECTION_WRITABLE:
			send_hello(link, now_ns);
			break;
		case CONNECTION_UP:
			link->give_up_ns = now_ns + LINK_SILENCE_NS;
			break;
		case CONNECTION_DOWN:
			lose_server(link, now_ns);
			break;
		case CONNECTION_IDLE:
			break;
		}
		if (now_ns >= link->give_up_ns) {
			lose_server(link, now_ns);
			if (!connection_renew(link->connection, err))
				return false;
		}
		do_what_is_due(link, now_ns);
	}
}

bool link_run(
	const struct link_config *config, struct display *display, int stop_fd, struct error *err)
{
	struct link link = {
		.config = config,
		.display = display,
		.connection =
			connection_open(config->server, &config->keys, &config->join, stop_fd, err),
		.give_up_ns = clock_monotonic_ns() + LINK_SILENCE_NS,
	};

	if (!link.connection)
		return false;
	link.sync = clock_sync_create();
	link.player = (struct offline_player){ .display = display,
		.store = offline_store_start(config->state) };
	link.offline_player_ns = link.give_up_ns;

	bool ok = converse(&link, err);

	connection_close(link.connection);
	offline_store_stop(link.player.store);
	offline_player_finish(&link.player);
	clock_sync_destroy(link.sync);
	image_destroy(link.tile);
	return ok;
}
