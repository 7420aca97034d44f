#include "tests/support/core.h"

#include <stdio.h>
#include <stdlib.h>

#include "server/render/failures.h"
#include "server/text/fonts.h"

struct core core;

static LIST_OF(const struct snapshot *) taken;

void core_start(void)
{
	static struct fonts *fonts; /* slow to load, so the cases share them */
	struct error err;

	assert_ok(fonts || (fonts = fonts_create(&err)), &err);
	fonts_add_drawing(fonts, 2);
	fake_clock_reset();
	assert_ok(core.home = home_open(scratch_path("data"), &err), &err);
	core.render = (struct render_context){ .fonts = fonts,
		.failures = failures_create(FAILURE_RETRY_NS),
		.files_directory = core.home->files_directory };
	core.control = control_create((struct control_options){ core.home, &core.render,
					      test_worker(), &fake_clocks, CORE_LEAD_US },
		&err);
	assert_ok(core.control, &err);
}

void core_stop(void)
{
	while (taken.count > 0)
		snapshot_release(taken.at[--taken.count]);
	control_destroy(core.control);
	failures_destroy(core.render.failures);
	home_close(core.home);
	core = (struct core){ 0 };
}

int core_teardown(void **state)
{
	core_stop();
	scratch_clear();
	return 0;
}

typedef bool operation(struct control *control, enum kind_id kind, const char *name,
	json_t *document, struct outcome *outcome, struct error *err);

static void carry_out(operation *run, enum kind_id kind, const char *name, const char *json)
{
	json_t *document = json_from(json);
	struct outcome outcome;
	struct error err;

	assert_ok(run(core.control, kind, name, document, &outcome, &err), &err);
	resource_release(outcome.resource);
	json_decref(document);
}

void core_put(enum kind_id kind, const char *name, const char *json)
{
	carry_out(operation_put, kind, name, json);
}

void core_patch(enum kind_id kind, const char *name, const char *json)
{
	carry_out(operation_patch, kind, name, json);
}

void core_add_node(const char *name)
{
	char *json = xasprintf("{'board': 'hub75:8x8', 'port': 'sim', 'width': 8, 'height': 8, "
			       "'takes_pixels': true, 'software': 'test', 'public_key': '%064x'}",
		(unsigned)name[0]);

	core_put(KIND_NODE, name, json);
	free(json);
}

const struct snapshot *core_snapshot(void)
{
	taken.at = xrealloc(taken.at, taken.count + 1, sizeof *taken.at);
	return taken.at[taken.count++] = control_snapshot(core.control);
}
