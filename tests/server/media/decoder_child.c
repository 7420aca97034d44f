#include "server/media/decoder_child.h"

#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/wait.h>
#include <unistd.h>

#include "server/jail/jail.h"
#include "server/media/probe.h"
#include "tests/server/media/stage.h"

#define CLIP "-f lavfi -i testsrc=s=64x48:r=10:d=1 "
#define MIB (INT64_C(1) << 20)

static const struct fate {
	const char *name;
	int signal_number;
	int64_t patience_s;
	const char *says;
} fates[] = {
	{ "a decoder that is killed", SIGKILL, 120, "crashed, was killed" },
	{ "a decoder that hangs", SIGSTOP, 1, "took over 1 s" },
};

static void check_fate(void **state)
{
	const struct fate *row = *state;
	struct jail_limits limits = { DECODER_CHILD_MEMORY_BYTES, .patience_s = row->patience_s };
	struct findings found;
	struct error err;
	struct decoder_child *child =
		decoder_child_start(sample_make("clip.mp4", CLIP), limits, &err);

	assert_ok(child, &err);
	assert_int_equal(kill(decoder_child_pid(child), row->signal_number), 0);
	assert_false(decoder_child_examine(child, &found, &err));
	assert_contains(err.message, row->says);
	decoder_child_stop(child);
	assert_int_equal(waitpid(-1, NULL, WNOHANG), -1);
}

static void a_small_file_of_many_pixels_meets_the_memory_limit(void **state)
{
	const char *path = sample_pillow("Image.new('RGB', (5000, 5000)).save(out, 'PNG')");
	struct findings found;
	struct error err;

	for (int roomy = 0; roomy < 2; roomy++) {
		struct jail_limits limits = { roomy ? DECODER_CHILD_MEMORY_BYTES : 32 * MIB,
			.patience_s = 120 };
		struct decoder_child *child = decoder_child_start(path, limits, &err);

		assert_ok(child, &err);
		assert_int_equal(decoder_child_examine(child, &found, &err), roomy);
		decoder_child_stop(child);
	}
}

static const struct bomb {
	const char *name, *script, *says;
} bombs[] = {
	{ "a PNG bomb", "Image.new('1', (15000, 15000)).save(out, 'PNG')", "15000×15000" },
	{ "a GIF bomb",
		"Image.new('P', (1, 1)).save(out, 'GIF')\n"
		"with open(out, 'r+b') as f: f.seek(6); f.write(bytes([255] * 4))",
		"65535×65535" },
};

static void check_bomb(void **state)
{
	const struct bomb *row = *state;
	struct error err;

	assert_null(media_probe(sample_pillow("%s", row->script), &err));
	assert_int_equal(err.code, ERROR_TOO_LARGE);
	assert_contains(err.message, row->says);
}

static void a_playlist_opens_no_file_or_address(void **state)
{
	struct sockaddr_in address = { .sin_family = AF_INET,
		.sin_addr = { htonl(INADDR_LOOPBACK) } };
	int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK, 0),
	    watch = inotify_init1(IN_NONBLOCK);
	const char *other = sample_make("other.mp4", CLIP);
	struct error err;
	char event[4096];

	assert_int_equal(bind(listener, (struct sockaddr *)&address, sizeof address), 0);
	assert_int_equal(listen(listener, 1), 0);
	getsockname(listener, (struct sockaddr *)&address, &(socklen_t){ sizeof address });
	assert_true(inotify_add_watch(watch, other, IN_OPEN) >= 0);

	char *lists[] = {
		xasprintf(
			"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nhttp://127.0.0.1:%d/a.ts\n",
			ntohs(address.sin_port)),
		xasprintf("ffconcat version 1.0\nfile other.mp4\n"),
		xasprintf("RIFF\x01\x01\x01\x01"
			  "AVI \nffconcat version 1.0\nfile %s\n",
			other),
	};

	for (size_t i = 0; i < ARRAY_LEN(lists); i++) {
		assert_null(media_probe(scratch_file("upload", lists[i], strlen(lists[i])), &err));
		assert_int_equal(err.code, ERROR_UNSUPPORTED);
		free(lists[i]);
	}
	assert_int_equal(accept(listener, NULL, NULL), -1);
	assert_int_equal(read(watch, event, sizeof event), -1);
	close(listener);
	close(watch);
}

/* The index comes last, so growing its data reference into an alias moves no samples. */
static void a_mov_that_keeps_its_frames_in_another_file_is_refused(void **state)
{
	const char *other = sample_make("other.mov", CLIP "-c mjpeg");
	const char *path = sample_pillow(
		"d = bytearray(open('%s', 'rb').read()); at = d.rindex(b'dref') + 12\n"
		"name = b'd:other.mov\\0'\n"
		"body = bytes(130) + bytes([0, 1, 0, 1]) + bytes(16) + bytes([0, 2, 0, 12]) + name\n"
		"body += bytes([255, 255, 0, 0])\n"
		"for box in b'moov', b'trak', b'mdia', b'minf', b'dinf', b'dref', b'url ':\n"
		"  i = d.index(box, d.rindex(b'moov') if box != b'url ' else at) - 4\n"
		"  d[i:i + 4] = (int.from_bytes(d[i:i + 4], 'big') + len(body)).to_bytes(4, 'big')\n"
		"d[at + 4:at + 12] = b'alis' + bytes(4) + body\n"
		"open(out, 'wb').write(d)",
		other);
	int watch = inotify_init1(IN_NONBLOCK);
	struct error err;
	char event[4096];

	assert_true(inotify_add_watch(watch, other, IN_OPEN) >= 0);
	assert_null(media_probe(path, &err));
	assert_int_equal(read(watch, event, sizeof event), -1);
	close(watch);
}

static bool is_refused(long result)
{
	return result == -1 && errno == EPERM;
}

/* Gives the number of the first thing that went wrong, or 0. */
static int try_the_bars(const char *path)
{
	pid_t parent = getppid();
	struct error err;

	if (!jail_enter(&decode_jail_job, 64 * MIB, &err))
		return 1;

	bool held[] = { is_refused(open(path, O_RDONLY)), is_refused(unlink(path)),
		is_refused(socket(AF_INET, SOCK_STREAM, 0)), is_refused(kill(parent, 0)),
		is_refused(execl(path, path, NULL)), is_refused(fork()) };

	for (size_t i = 0; i < ARRAY_LEN(held); i++)
		if (!held[i])
			return 2 + (int)i;
	return 0;
}

static void the_jail_refuses_files_sockets_and_processes(void **state)
{
	const char *path = scratch_file("other", "x", 1);
	pid_t pid = fork();
	int status;

	if (pid == 0)
		_exit(try_the_bars(path));
	assert_int_equal(waitpid(pid, &status, 0), pid);
	assert_int_equal(status, 0);
}

int main(void)
{
	tests_set_teardown(stage_teardown);
	TEST_ROWS(check_fate, fates);
	TEST_ROWS(check_bomb, bombs);
	TEST(a_small_file_of_many_pixels_meets_the_memory_limit);
	TEST(a_playlist_opens_no_file_or_address);
	TEST(a_mov_that_keeps_its_frames_in_another_file_is_refused);
	TEST(the_jail_refuses_files_sockets_and_processes);
	return tests_run();
}
