/*
 * What server and node say to each other; docs/link.md has the conversation and the encoding.
 * A message is one ZeroMQ frame of tagged fields. Readers skip the tags that they do not know and
 * take missing ones as zero, so either side can grow. Never reuse a number.
 */
#pragma once

#include "proto/base/error.h"
#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "proto/pixel/image.h"

/* Raised only by a change that an older peer cannot ignore. */
#define LINK_VERSION 1
#define LINK_MESSAGE_MAX (3 * IMAGE_MAX_PIXELS + 4096)
/* A node sends a heartbeat at least this often, and within LINK_ACK_NS of receiving a tile. */
#define LINK_HEARTBEAT_NS NS_PER_S
#define LINK_ACK_NS (100 * NS_PER_MS)
/* After this much silence, either side takes the other for gone. */
#define LINK_SILENCE_NS (2500 * NS_PER_MS)
#define LINK_LEVEL_FULL 65535

enum message_type {
	MESSAGE_UNKNOWN = 0, /* from a newer peer: ignore it */
	MESSAGE_HELLO = 1,
	MESSAGE_WELCOME = 2,
	MESSAGE_REFUSAL = 3,
	MESSAGE_STRANGER = 4, /* to a node that the server does not know: say hello again */
	MESSAGE_HEARTBEAT = 5,
	MESSAGE_ECHO = 6,
	MESSAGE_PANEL = 7,
	MESSAGE_TILE = 8,
	MESSAGE_PICTURE_REQUEST = 9,
	MESSAGE_PICTURE = 10,
	MESSAGE_FALLBACK = 11,
	MESSAGE_PIECE_REQUEST = 12,
	MESSAGE_PIECE = 13,
};

/* Node to server, repeated until it is welcomed. */
struct hello {
	int64_t version;
	char name[NAME_SIZE];
	struct bytes secret; /* from the join key */
	char software[32];
	char board[256]; /* as given to --board */
	char port[32];   /* its kind alone */
	int64_t width, height;
	int64_t codecs;          /* the set that the node decodes */
	int64_t takes_no_pixels; /* it wants its placement, and no tiles */
};

struct welcome {
	int64_t version;
	int64_t clock_id; /* when it changes, earlier clock samples are void */
};

struct refusal {
	char reason[512];
	int64_t revoked; /* the node is to go dark, and forget its standby loop */
};

/* Node to server: a clock sample, an acknowledgement and the node's status in one. */
struct heartbeat {
	int64_t sent_ns;       /* on the node's clock */
	int64_t tile_sequence; /* the newest received since the welcome */
	int64_t frames_shown, frames_late, frames_dropped;
	int64_t round_trip_ns, clock_error_ns, clock_drift_ppb;
	int64_t refresh_millihertz, longest_line_ns;
	int64_t ghost_ns; /* LED time of ghost light in a simulated board, in all */
	char warning[512];
	int64_t loop_id; /* of the standby loop that it has ready, or 0 */
};

/* The answer to each heartbeat. */
struct echo {
	int64_t node_sent_ns;
	int64_t received_ns, sent_ns; /* on the server's clock */
	int64_t calendar_offset_us;   /* the server's calendar less that clock */
};

/* Server to node, after the welcome and on each change: where the board stands. */
struct placement {
	int64_t number; /* 0: no wall uses the node */
	int64_t x, y, width, height;
	int64_t canvas_width, canvas_height;
	int64_t frozen;
	int64_t rotation, flip_x, flip_y; /* tiles come with these already applied */
};

struct coded_image {
	int64_t width, height;
	int64_t codec;
	struct bytes data;
};

/* How a tile's codes become light. */
struct shading {
	int64_t level;   /* the share of full light, of LINK_LEVEL_FULL */
	int64_t gamma;   /* in thousandths; 0 stands for 2.2 */
	int64_t trim[3]; /* the share of red, green and blue that is held back, of LINK_LEVEL_FULL
	                  */
};

/* It supersedes any waiting tile that is stamped with the same instant or a later one. */
struct tile {
	int64_t sequence;   /* from 1 after each welcome */
	int64_t show_at_ns; /* on the server's clock */
	struct shading shading;
	struct coded_image image; /* the node scales it to the board if the sizes differ */
};

/* A request carries the id alone. An answer with no image: the board has none to give. */
struct board_picture {
	int64_t id;
	struct coded_image image;
};

/* These numbers travel on the link. */
enum on_lost {
	ON_LOST_HOLD = 0,
	ON_LOST_DARK = 1,
	ON_LOST_STANDBY = 2,
};

/* Server to node, after the welcome and on each change: what to do when there is no server. */
struct fallback {
	int64_t on_lost;
	int64_t loop_id, loop_bytes, loop_us; /* the standby loop; see proto/wire/standby.h */
	struct shading shading;               /* of all its pictures */
};

/* Part of a standby loop's file. A request has no data. */
struct piece {
	int64_t loop_id, offset;
	struct bytes data;
};

struct message {
	enum message_type type;
	union {
		struct hello hello;
		struct welcome welcome;
		struct refusal refusal;
		struct heartbeat heartbeat;
		struct echo echo;
		struct placement panel;
		struct tile tile;
		struct board_picture picture;
		struct fallback fallback;
		struct piece piece;
	};
};

/* Returns the size. With `out` NULL, only measures. */
size_t message_encode(const struct message *message, uint8_t *out);
/* Byte fields point into `wire`. Text comes out as valid UTF-8, and numbers are not checked. */
bool message_decode(struct message *message, struct bytes wire, struct error *err);
/* Sends it as the last frame on a ZeroMQ socket, without waiting. Returns its size, or 0. */
size_t message_send(const struct message *message, void *socket);
