#include "tests/system/puppet.h"

#include <stdio.h>
#include <zmq.h>

#include "tests/system/rig.h"

struct puppet puppet;

void puppet_connect(int side, unsigned codecs)
{
	int patience_ms = PATIENCE_NS / NS_PER_MS, no = 0;
	struct key_pair keys;
	struct error err;

	assert_ok(key_pair_load(&keys, scratch_path("puppet.key"), &err) &&
			join_key_read(&puppet.join, rig.join_key, &err),
		&err);
	puppet.side = side;
	puppet.codecs = codecs;
	puppet.context = zmq_ctx_new();
	puppet.socket = zmq_socket(puppet.context, ZMQ_DEALER);
	zmq_setsockopt(puppet.socket, ZMQ_LINGER, &no, sizeof no);
	zmq_setsockopt(puppet.socket, ZMQ_RCVTIMEO, &patience_ms, sizeof patience_ms);
	zmq_setsockopt(puppet.socket, ZMQ_ROUTING_ID, "a", 1);
	zmq_setsockopt(puppet.socket, ZMQ_CURVE_SERVERKEY, puppet.join.server_key, KEY_SIZE);
	zmq_setsockopt(puppet.socket, ZMQ_CURVE_PUBLICKEY, keys.public_key, KEY_SIZE);
	zmq_setsockopt(puppet.socket, ZMQ_CURVE_SECRETKEY, keys.secret_key, KEY_SIZE);
	assert_int_equal(zmq_connect(puppet.socket, rig.link), 0);
}

void puppet_hello(const char *name)
{
	struct message message = { MESSAGE_HELLO,
		.hello = { LINK_VERSION, "", { puppet.join.secret, KEY_SIZE }, "0", "ddp:1x1",
			"udp", .width = puppet.side, .height = puppet.side,
			.codecs = puppet.codecs } };

	snprintf(message.hello.name, sizeof message.hello.name, "%s", name);
	assert_true(message_send(&message, puppet.socket));
}

struct message puppet_hear(void)
{
	int size = zmq_recv(puppet.socket, puppet.wire, sizeof puppet.wire, 0);
	struct message message;
	struct error err;

	assert_in_range(size, 1, sizeof puppet.wire);
	assert_ok(message_decode(&message, (struct bytes){ puppet.wire, size }, &err), &err);
	return message;
}

void puppet_close(void)
{
	zmq_close(puppet.socket);
	zmq_ctx_term(puppet.context);
}
