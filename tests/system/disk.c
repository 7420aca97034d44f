/* A real server on a small tmpfs that fills up or turns read-only, in a namespace of its own. */
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mount.h>
#include <sys/resource.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "server/media/png.h"
#include "tests/support/folder.h"
#include "tests/system/client.h"

#define BOARD "hub75:64x32"
#define SKIPPED 77

static uint64_t seed = 4;

static void start_on_a_small_disk(void)
{
	struct error err;

	assert_ok(file_make_directory(scratch_path("data"), &err), &err);
	assert_int_equal(mount("small", scratch_path("data"), "tmpfs", 0, "size=4m"), 0);
	rig_start();
	upload_image("logo.png", kept(seeded_image(&seed, 200, 200)));
	call("PUT", "/variables/gate", "{'value': 'B7'}");
	call("PUT", "/playlists/day",
		"{'items': [{'type': 'color', 'color': 'red', 'duration_ms': 500},"
		" {'type': 'color', 'color': 'blue', 'duration_ms': 500}]}");
	call("PUT", "/walls/lobby",
		"{'default_playlist': 'day', 'grid': {'columns': 1, 'rows': 1, 'panel_width': 64,"
		" 'panel_height': 32, 'nodes': ['a']}}");
	rig_node("a", BOARD);
}

static void fill_disk(void)
{
	int fd = open(scratch_path("data/filler"), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600);
	static const char page[4096];

	assert_true(fd >= 0);
	while (file_write_all(fd, page, sizeof page))
		continue;
	close(fd);
}

static void remount(unsigned long flags)
{
	assert_int_equal(mount(NULL, scratch_path("data"), NULL, MS_REMOUNT | flags, NULL), 0);
}

static const struct reply *upload(void)
{
	struct bytes png;

	png.data = png_encode(kept(seeded_image(&seed, 64, 64)), &png.size);

	const struct reply *reply = request_bytes("PUT", "/media/new.png", png);

	free((void *)png.data);
	return reply;
}

static void check_refused(const struct reply *reply, const char *cause)
{
	assert_int_equal(reply->status, 507);
	assert_contains(reply->detail, cause);
}

static void check_playing(void)
{
	await_json("/nodes/a", "{'online': true}");
	await_color("/nodes/a/snapshot.png", 0xff0000);
	await_color("/nodes/a/snapshot.png", 0x0000ff);
}

static json_t *list_plays(void)
{
	return json_object_get(call("GET", "/plays?limit=10000", NULL), "items");
}

/* What was read while the disk was failing. */
struct readings {
	struct bytes backup;
	json_t *plays;
};

static struct readings check_stricken(const char *save_cause, const char *upload_cause)
{
	check_refused(request("PUT", "/variables/gate", "{'value': 'lost'}"), save_cause);
	check_refused(upload(), upload_cause);
	assert_json_has(call("GET", "/variables/gate", NULL), "{'value': 'B7'}");
	assert_int_equal(folder_count(scratch_path("data/files")), 1);
	check_playing();

	const struct reply *backup = request("GET", "/backup", NULL);

	assert_int_equal(backup->status, 200);
	check_refused(request_bytes("POST", "/restore", backup->body), upload_cause);

	size_t earlier = json_array_size(list_plays());

	AWAIT(json_array_size(list_plays()) >= earlier + 2);
	return (struct readings){ backup->body, list_plays() };
}

static void check_recovered(struct readings then)
{
	call("PUT", "/variables/gate", "{'value': 'C1'}");
	assert_int_equal(upload()->status, 201);
	check_playing();
	rig_stop(&rig.server, SIGTERM);
	rig_start();
	assert_json_has(call("GET", "/variables/gate", NULL), "{'value': 'C1'}");

	json_t *saved = list_plays();

	/* The last was still growing. */
	for (size_t i = 0; i + 1 < json_array_size(then.plays); i++)
		assert_true(json_equal(json_array_get(saved, i), json_array_get(then.plays, i)));
	assert_int_equal(request_bytes("POST", "/restore", then.backup)->status, 200);
	assert_json_has(call("GET", "/variables/gate", NULL), "{'value': 'B7'}");
}

static void the_disk_fills(void **state)
{
	start_on_a_small_disk();
	fill_disk();

	struct readings then = check_stricken("disk is full. Free some space.", "No space left");

	rig_stop(&rig.nodes[0], SIGTERM);
	rig_node("a", BOARD);
	unlink(scratch_path("data/filler"));
	check_recovered(then);
}

static void on_a_full_disk_one_can_sign_in_and_delete_media(void **state)
{
	start_on_a_small_disk();
	fill_disk();
	assert_int_equal(request_with("X-Requested-With: lampwall", "POST", "/session",
				 text_of("{'token': '%s'}", rig.token))
				 ->status,
		201);
	fill_disk();
	call("DELETE", "/media/logo.png", NULL);
	call("PUT", "/variables/gate", "{'value': 'C1'}");
}

static void it_starts_on_a_full_disk(void **state)
{
	start_on_a_small_disk();
	rig_stop(&rig.server, SIGTERM);
	fill_disk();
	rig_start();

	struct readings then = check_stricken("has space", "No space left");

	unlink(scratch_path("data/filler"));
	check_recovered(then);
}

static const struct stop_row {
	const char *name;
	int signal_number;
} stops[] = {
	{ "it starts on a read-only disk", SIGTERM },
	{ "it starts on a read-only disk, with a crash's log to read", SIGKILL },
};

static void check_read_only_start(void **state)
{
	start_on_a_small_disk();
	rig_stop(&rig.server, ((const struct stop_row *)*state)->signal_number);
	remount(MS_RDONLY);
	rig_start();
	assert_contains(child_output(&rig.server), "cannot be changed for now");

	struct readings then = check_stricken("read-only", "Read-only file system");

	remount(0);
	check_recovered(then);
}

/*
 * Linux will not remount a disk that has files open for writing. So a read-only mount covers it,
 * and a limit on the size of files fails the writes to those that are open.
 */
static void the_disk_turns_read_only(void **state)
{
	struct rlimit usual;

	start_on_a_small_disk();
	assert_int_equal(mount(scratch_path("data"), scratch_path("data"), NULL, MS_BIND, NULL), 0);
	remount(MS_BIND | MS_RDONLY);
	getrlimit(RLIMIT_FSIZE, &usual);
	assert_int_equal(
		prlimit(rig.server.pid, RLIMIT_FSIZE, &(struct rlimit){ 0, usual.rlim_max }, NULL),
		0);

	struct readings then = check_stricken("can be written", "Read-only file system");

	assert_int_equal(prlimit(rig.server.pid, RLIMIT_FSIZE, &usual, NULL), 0);
	remount(MS_BIND);
	check_recovered(then);
}

static void an_item_that_fails_is_skipped_on_a_read_only_disk(void **state)
{
	start_on_a_small_disk();
	call("PUT", "/playlists/day",
		"{'items': [{'type': 'media', 'media': 'logo.png', 'duration_ms': 3600000},"
		" {'type': 'color', 'color': 'lime', 'duration_ms': 1}]}");
	call("POST", "/walls/lobby/jump", "{'index': 0}");
	rig_stop(&rig.server, SIGTERM);
	scratch_run("truncate -s 10 data/files/*");
	remount(MS_RDONLY);
	rig_start();
	await_color("/walls/lobby/canvas.png", 0x00ff00);
	remount(0);
	call("PUT", "/variables/gate", "{'value': 'C1'}");
}

static int unmount(void **state)
{
	while (umount2(scratch_path("data"), MNT_DETACH) == 0)
		continue;
	return rig_teardown(state);
}

static bool write_setting(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY | O_CLOEXEC);
	bool ok = fd >= 0 && file_write_all(fd, text, strlen(text));

	if (fd >= 0)
		close(fd);
	return ok;
}

static bool enter_namespace(void)
{
	const char *user = text_of("0 %d 1", getuid()), *group = text_of("0 %d 1", getgid());

	return (unshare(CLONE_NEWNS) == 0 ||
		       (unshare(CLONE_NEWUSER | CLONE_NEWNS) == 0 &&
			       write_setting("/proc/self/setgroups", "deny") &&
			       write_setting("/proc/self/uid_map", user) &&
			       write_setting("/proc/self/gid_map", group))) &&
		mount(NULL, "/", NULL, MS_REC | MS_PRIVATE, NULL) == 0;
}

int main(void)
{
	if (!enter_namespace()) {
		fputs("Skipped: this user may not make a mount namespace.\n", stderr);
		return SKIPPED;
	}
	tests_set_teardown(unmount);
	TEST(the_disk_fills);
	TEST(on_a_full_disk_one_can_sign_in_and_delete_media);
	TEST(it_starts_on_a_full_disk);
	TEST_ROWS(check_read_only_start, stops);
	TEST(the_disk_turns_read_only);
	TEST(an_item_that_fails_is_skipped_on_a_read_only_disk);
	return tests_run();
}
