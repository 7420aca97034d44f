#include "server/model/input.h"

#include <stdlib.h>

#include "tests/support/show.h"
#include "tests/support/test.h"

#define DDP "'protocol': 'ddp', 'listen': '127.0.0.1:4048'"
#define E131 "'protocol': 'e131', 'listen': '127.0.0.1:5568'"

/* `want` is part of the document, or of the error. */
static const struct row {
	const char *name, *fields, *want;
} rows[] = {
	{ "defaults", DDP, "{'enabled': true, 'width': null, 'timeout_ms': 2500, 'senders': []}" },
	{ "E1.31's defaults", E131, "{'universe': 1, 'universe_size': 510, 'multicast': false}" },
	{ "IPv6", "'protocol': 'opc', 'listen': '[0:0::1]:7890'", "{'listen': '[::1]:7890'}" },
	{ "senders",
		DDP ", 'senders': ['10.0.0.0/8', '10.1.2.3/32', 'FD00::/8', '::ffff:10.0.0.1']",
		"{'senders': ['10.0.0.0/8', '10.1.2.3', 'fd00::/8', '10.0.0.1']}" },
	{ "no address", "'protocol': 'ddp'", "listen is missing" },
	{ "a host's name", "'protocol': 'ddp', 'listen': 'localhost:4048'", "a numeric address" },
	{ "a port alone", "'protocol': 'ddp', 'listen': 4048", "listen is 4048" },
	{ "no port", "'protocol': 'ddp', 'listen': '::1'", "and a port" },
	{ "too high a port", "'protocol': 'ddp', 'listen': '127.0.0.1:65536'", "and a port" },
	{ "too long a prefix", DDP ", 'senders': ['10.0.0.0/33']",
		"senders[0] is \"10.0.0.0/33\"" },
	{ "a null sender", DDP ", 'senders': [null]", "senders[0] is null" },
	{ "another protocol's field", DDP ", 'universe': 1", "universe is not a field" },
	{ "HTTP has no port", "'protocol': 'http', 'listen': '127.0.0.1:1'",
		"listen is not a field" },
	{ "an overhang", DDP ", 'x': 60, 'width': 5", "5×32 at (60, 0), which overhangs" },
	{ "off the wall", DDP ", 'y': 32", "overhangs the 64×32 wall" },
	{ "the last universe", E131 ", 'universe': 63987", "{'universe': 63987}" },
	{ "past the last universe", E131 ", 'universe': 63988", "take 13 universes" },
	{ "multicast on one address", E131 ", 'multicast': true", "Listen on 0.0.0.0:5568" },
};

static void check_row(void **state)
{
	const struct row *row = *state;
	char *text = xasprintf("{'wall': 'lobby', %s}", row->fields);
	struct show *empty = show_draft(NULL), *show = show_draft(NULL);
	struct error err = { 0 };
	const struct resource *input = resource_from(KIND_INPUT, "desk", text, &err);

	show_add(show, KIND_WALL, "lobby", "{'width': 64, 'height': 32}");
	if (show_put(show, input) && show_check(empty, show, &err))
		assert_json_has(input->document, row->want);
	else
		assert_contains(err.message, row->want);
	show_destroy(show);
	show_destroy(empty);
	free(text);
}

int main(void)
{
	TEST_ROWS(check_row, rows);
	return tests_run();
}
