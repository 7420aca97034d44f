/*
 * Stand-ins for more real nodes than one machine can run beside their server. Each has its own key
 * and encrypted connection, decodes its tiles, and sends heartbeats as often as a node does. They
 * share one thread and the server's clock, and scan nothing.
 */
#pragma once

struct extras;

/* They join the rig's server as "n0", "n1" and so on. */
struct extras *extras_start(int count, int board_width, int board_height);
/* Accepts NULL. */
void extras_stop(struct extras *extras);
