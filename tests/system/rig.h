/* A real server and real nodes on loopback. rig_teardown() ends them, and fails on a bad exit. */
#pragma once

#include "tests/support/child.h"
#include "tests/support/scratch.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define RIG_MAX_NODES 12

struct rig {
	struct child server;
	struct child nodes[RIG_MAX_NODES];
	size_t node_count;
	char http[64], link[64]; /* where the server listens; kept across its restarts */
	const char *trusted; /* if the server speaks HTTPS, the certificate that clients trust */
	char token[128];
	const char *join_key; /* the file that new nodes get */
};

extern struct rig rig;

/* A TCP port on loopback that no other test can be given until the teardown, even while the
 * program that listens on it is down. That program must set SO_REUSEADDR. */
int rig_reserve_port(void);
/* The first start picks free ports. Its data is in scratch_path("data"). */
void rig_start(void);
/* The same, with these lines as its settings file. */
void rig_start_with(const char *settings);
/* With a signal to send, such as SIGKILL. Any other must end in exit status 0. */
void rig_stop(struct child *child, int signal_number);
/* Starts a node on the sim port, with its state in scratch_path("node-STATE"). */
struct child *rig_launch_node(const char *name, const char *state, const char *board);
/* The same, under its own name, and waits until it is online. */
struct child *rig_node(const char *name, const char *board);
/* The id of a process's thread, which must exist. */
pid_t thread_named(pid_t pid, const char *name);
int rig_teardown(void **state);
