/* Live pixels. One thread listens for every input, and hands whole pictures to the frame loop. */
#pragma once

#include "server/control/operations.h"
#include "server/live/receiver.h"
#include "server/play/frame_loop.h"

struct live;

struct live_status {
	bool listening, active;
	char address[ADDRESS_SIZE]; /* as bound; empty if there is no socket */
	char sender[ADDRESS_SIZE];  /* empty unless it is active */
	struct error problem;       /* why it is not listening, though enabled */
	struct rect area;
	struct traffic traffic;
};

/* Follows the show's inputs. A port that cannot be opened is logged and tried again. */
struct live *live_create(struct control *control, struct frame_loop *frame_loop, struct error *err);
/* Accepts NULL. */
void live_destroy(struct live *live);

/* operation_put() or operation_patch() for an input, refused if its port cannot be opened. */
bool live_save(struct live *live, struct control *control, const char *name, json_t *document,
	bool is_patch, struct outcome *outcome, struct error *err);
/* All zeros if there is no such input. */
struct live_status live_status(struct live *live, const char *name);

/* Gives a packet to an HTTP input. With no packet, only checks that the input would take one. */
bool live_offer(struct live *live, const char *name, const struct packet *packet,
	const struct in6_addr *sender, struct error *err);
