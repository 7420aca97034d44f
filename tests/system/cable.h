/* A loopback proxy between the rig's nodes and its server, which a test can break. */
#pragma once

enum cable_state {
	CABLE_WHOLE,
	CABLE_SILENT,  /* nothing passes and nothing closes; all arrives once it is whole again */
	CABLE_REFUSED, /* every connection is closed */
};

/* Returns the address for nodes. The server must have started. */
const char *cable_lay(void);
/* Returns once the state holds. */
void cable_set(enum cable_state state);
/* Does nothing if there is none. */
void cable_remove(void);
