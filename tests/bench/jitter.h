/* A loopback proxy to the rig's server that holds all it reads, each way, for a random time. */
#pragma once

/* Returns the address for nodes. Delays are uniform, except that nothing overtakes. */
const char *jitter_start(int least_us, int most_us);
/* Does nothing if there is none. */
void jitter_stop(void);
