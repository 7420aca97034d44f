/* kill -9 of a real server during saves and uploads. */
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "server/media/png.h"
#include "server/store/database.h"
#include "tests/support/folder.h"
#include "tests/system/wire.h"

/* Most of the time goes on starting servers, so two processes share the 200 kills. */
#define KILLS_EACH 100
/* Few names, so that most writes replace something, and uploads leave a file to remove. */
#define NAMES 3
#define WRITES_AT_ONCE 2

enum {
	VARIABLES,
	FONTS,
	MEDIA,
	TARGETS
};

static uint64_t seed;

/* A write sends a body that its resource's `field` can be told by. */
struct write {
	struct target *target;
	int name;
	struct bytes body;
	char mark[DIGEST_SIZE];
	int wire;
};

static void make_variable(struct write *write)
{
	snprintf(write->mark, sizeof write->mark, "%u", seeded_next(&seed));
	write->body.data = (uint8_t *)xasprintf("{\"value\": \"%s\"}", write->mark);
	write->body.size = strlen((const char *)write->body.data);
}

static void make_font(struct write *write)
{
	write->body.data = (uint8_t *)xasprintf(
		"STARTFONT 2.1\nFONT f%u\nSIZE 1 75 75\nFONTBOUNDINGBOX 1 1 0 0\n"
		"STARTPROPERTIES 4\nFONT_ASCENT 1\nFONT_DESCENT 0\nCHARSET_REGISTRY \"ISO10646\"\n"
		"CHARSET_ENCODING \"1\"\nENDPROPERTIES\nCHARS 1\nSTARTCHAR A\nENCODING 65\n"
		"SWIDTH 1000 0\nDWIDTH 1 0\nBBX 1 1 0 0\nBITMAP\n80\nENDCHAR\nENDFONT\n",
		seeded_next(&seed));
	write->body.size = strlen((const char *)write->body.data);
	digest_of(write->body, write->mark);
}

static void make_picture(struct write *write)
{
	write->body.data = png_encode(kept(seeded_image(&seed, 96, 96)), &write->body.size);
	digest_of(write->body, write->mark);
}

static struct target {
	const char *collection, *field;
	void (*make)(struct write *write);
	char marks[NAMES][DIGEST_SIZE]; /* what the server is known to hold */
	int takes_us;
} targets[TARGETS] = {
	[VARIABLES] = { "/variables", "value", .make = make_variable },
	[FONTS] = { "/fonts", "sha256", .make = make_font },
	[MEDIA] = { "/media", "sha256", .make = make_picture },
};

static struct write make_write(struct target *target, int name)
{
	struct write write = { target, .name = name };

	target->make(&write);
	return write;
}

static void send_write(struct write *write, size_t size)
{
	write->wire = wire_begin(
		"PUT", text_of("%s/%d", write->target->collection, write->name), write->body, size);
	free((void *)write->body.data);
}

/* Timing them spreads the kills over the whole of a write, on a machine of any speed. */
static void write_whole(struct target *target, int name)
{
	struct write write = make_write(target, name);
	int64_t start_ns = clock_monotonic_ns();

	send_write(&write, write.body.size);
	assert_int_equal(wire_end(write.wire, NULL) / 100, 2);
	target->takes_us = (int)((clock_monotonic_ns() - start_ns) / NS_PER_US);
	memcpy(target->marks[name], write.mark, DIGEST_SIZE);
}

static const char *mark_of(const struct target *target, int name)
{
	json_t *resource = call("GET", text_of("%s/%d", target->collection, name), NULL);

	return json_string_value(json_object_get(resource, target->field));
}

/* One that was not acknowledged may have been saved or not. */
static void settle(const struct write *write)
{
	if (wire_end(write->wire, NULL) / 100 == 2 ||
		strcmp(mark_of(write->target, write->name), write->mark) == 0)
		memcpy(write->target->marks[write->name], write->mark, DIGEST_SIZE);
}

static void check_contents(void)
{
	json_t *files = folder_digests(scratch_path("data/files"));

	assert_int_equal(json_object_size(files), 2 * NAMES);
	for (int i = 0; i < TARGETS; i++) {
		for (int name = 0; name < NAMES; name++) {
			const char *mark = targets[i].marks[name];

			assert_string_equal(mark_of(&targets[i], name), mark);
			if (i != VARIABLES)
				assert_json_has(files, text_of("{'%s': '%s'}", mark, mark));
		}
	}
	json_decref(files);
}

static void check_database(void)
{
	struct error err;
	sqlite3 *db = database_peek(scratch_path("data/" DATABASE_NAME), &err);

	assert_ok(db && database_check(db, &err), &err);
	sqlite3_close(db);
}

/* A save races an upload. Pictures are the rarer, since probing one starts a process. */
static void kill_during_writes(int round)
{
	struct target *pair[] = { &targets[round % 7 ? FONTS : MEDIA], &targets[VARIABLES] };
	struct target *timed = pair[round % 3 == 1];
	struct write writes[WRITES_AT_ONCE];

	write_whole(timed, seeded_between(&seed, 0, NAMES - 1));
	for (int i = 0; i < WRITES_AT_ONCE; i++)
		writes[i] = make_write(pair[i], seeded_between(&seed, 0, NAMES - 1));
	for (int i = 0; i < WRITES_AT_ONCE; i++)
		send_write(&writes[i], writes[i].body.size / (i == 0 && round % 5 == 0 ? 2 : 1));
	usleep((int64_t)timed->takes_us * seeded_between(&seed, 0, 150) / 100);
	rig_stop(&rig.server, SIGKILL);
	check_database();
	rig_start();
	for (int i = 0; i < WRITES_AT_ONCE; i++)
		settle(&writes[i]);
	check_contents();
}

static void every_acknowledged_write_survives_and_no_half_file_does(void **state)
{
	rig_start();
	for (int i = 0; i < TARGETS; i++)
		for (int name = 0; name < NAMES; name++)
			write_whole(&targets[i], name);
	for (int round = 0; round < KILLS_EACH; round++)
		kill_during_writes(round);
}

int main(void)
{
	pid_t other = fork();
	int other_status = 0;

	seed = other ? 200 : 201;
	tests_set_teardown(rig_teardown);
	TEST(every_acknowledged_write_survives_and_no_half_file_does);

	int status = tests_run();

	if (other > 0)
		waitpid(other, &other_status, 0);
	return status || other_status || other < 0;
}
