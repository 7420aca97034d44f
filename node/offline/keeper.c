#include "node/offline/keeper.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"

/* Replacing this file, which names its loop by id, is the one step that changes the fallback. */
#define FALLBACK_FILE "fallback"
#define FALLBACK_MAX_BYTES 4096
#define LOOP_PREFIX "standby-"
#define RETRY_NS (60 * NS_PER_S)

struct keeper {
	const char *directory;
	pthread_t thread;

	/* The thread's own. */
	struct fallback standing, coming;
	bool saved;       /* the disk says what `standing` does */
	int fd;           /* of the coming loop, or -1 */
	int64_t received; /* bytes of it */

	pthread_mutex_t lock; /* over what follows; never held while using the disk */
	pthread_cond_t work;
	bool stopping, busy, aim_is_new, news;
	struct fallback aim;
	struct piece wanted;
	size_t piece_size; /* the piece is the thread's while this is not 0 */
	uint8_t piece[STANDBY_PIECE_BYTES];
	struct kept kept; /* its loop is NULL once collected */
	struct error trouble;
};

static char *loop_path(const struct keeper *keeper, int64_t id)
{
	return xasprintf("%s/" LOOP_PREFIX "%016" PRIx64, keeper->directory, (uint64_t)id);
}

/* What this version does not know how to do, or makes no sense, is taken as holding. */
static struct fallback vetted(const struct fallback *fallback)
{
	if (fallback->on_lost == ON_LOST_DARK)
		return (struct fallback){ .on_lost = ON_LOST_DARK };
	if (fallback->on_lost == ON_LOST_STANDBY && fallback->loop_id && fallback->loop_bytes > 0 &&
		fallback->loop_bytes <= STANDBY_MAX_BYTES && fallback->loop_us > 0 &&
		fallback->loop_us <= STANDBY_MAX_US)
		return *fallback;
	return (struct fallback){ .on_lost = ON_LOST_HOLD };
}

static struct standby *open_loop(const struct keeper *keeper, int64_t id, struct error *err)
{
	char *path = loop_path(keeper, id);
	FILE *file = fopen(path, "rbe");
	struct standby *loop = file ? standby_open(file, err) : NULL;

	if (loop && standby_id_of(loop) != id) {
		error_format(err, ERROR_MALFORMED, "Its digest is wrong.");
		standby_close(loop);
		loop = NULL;
	}
	if (!file)
		file_error(err, "read", path);
	else if (!loop)
		error_prepend(err, "%s is damaged. ", path);
	free(path);
	return loop;
}

/* Removes every loop but the standing one. One that is playing lasts until it is closed. */
static void sweep(struct keeper *keeper)
{
	char *standing = loop_path(keeper, keeper->standing.loop_id);
	DIR *directory = opendir(keeper->directory);

	for (struct dirent *entry; directory && (entry = readdir(directory));)
		if (strncmp(entry->d_name, LOOP_PREFIX, strlen(LOOP_PREFIX)) == 0 &&
			strcmp(entry->d_name, strrchr(standing, '/') + 1) != 0)
			unlinkat(dirfd(directory), entry->d_name, 0);
	if (directory)
		closedir(directory);
	free(standing);
}

/* `loop` is NULL if it is the same as before, or if there is none. */
static void publish(struct keeper *keeper, const struct fallback *fallback, struct standby *loop)
{
	struct standby *uncollected = NULL;

	pthread_mutex_lock(&keeper->lock);
	if (fallback->loop_id != keeper->standing.loop_id) {
		uncollected = keeper->kept.loop;
		keeper->kept.loop = loop;
	}
	keeper->kept.fallback = keeper->standing = *fallback;
	keeper->news = true;
	pthread_mutex_unlock(&keeper->lock);
	standby_close(uncollected);
}

static bool load(struct keeper *keeper, struct error *err)
{
	char *path = xasprintf("%s/" FALLBACK_FILE, keeper->directory);
	size_t size;
	char *data = file_read(path, FALLBACK_MAX_BYTES, &size, err);
	struct message message = { .type = MESSAGE_UNKNOWN };
	bool ok = data ? message_decode(&message, (struct bytes){ (uint8_t *)data, size }, err)
		       : err->code == ERROR_NOT_FOUND;

	free(data);
	free(path);
	if (!ok || message.type != MESSAGE_FALLBACK)
		return ok;

	struct fallback fallback = vetted(&message.fallback);
	struct standby *loop = fallback.loop_id ? open_loop(keeper, fallback.loop_id, err) : NULL;

	if (fallback.loop_id && !loop)
		return false;
	publish(keeper, &fallback, loop);
	return true;
}

/* The node obeys a fallback that it cannot save, for as long as it runs. */
static bool adopt(struct keeper *keeper, struct standby *loop, struct error *err)
{
	struct message message = { MESSAGE_FALLBACK, .fallback = keeper->coming };
	char *path = xasprintf("%s/" FALLBACK_FILE, keeper->directory);
	uint8_t data[FALLBACK_MAX_BYTES];

	if (!keeper->saved ||
		memcmp(&keeper->coming, &keeper->standing, sizeof keeper->coming) != 0)
		keeper->saved = file_write(path, data, message_encode(&message, data), err);
	free(path);
	publish(keeper, &keeper->coming, loop);
	sweep(keeper);
	return keeper->saved;
}

static void close_coming(struct keeper *keeper)
{
	if (keeper->fd >= 0)
		close(keeper->fd);
	keeper->fd = -1;
}

static bool cannot_write(struct keeper *keeper, struct error *err)
{
	return file_error(err, "write to", keeper->directory);
}

static bool begin(struct keeper *keeper, struct fallback aim, struct error *err)
{
	bool under_way = keeper->fd >= 0 && aim.loop_id == keeper->coming.loop_id &&
		aim.loop_bytes == keeper->coming.loop_bytes;

	keeper->coming = aim;
	if (under_way)
		return true;
	close_coming(keeper);
	if (!aim.loop_id || aim.loop_id == keeper->standing.loop_id)
		return adopt(keeper, NULL, err);
	sweep(keeper);

	char *path = loop_path(keeper, aim.loop_id);

	keeper->received = 0;
	keeper->fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
	free(path);
	return keeper->fd >= 0 || cannot_write(keeper, err);
}

static bool store(struct keeper *keeper, size_t size, struct error *err)
{
	keeper->received += (int64_t)size;
	if (!file_write_all(keeper->fd, keeper->piece, size))
		return cannot_write(keeper, err);
	if (keeper->received < keeper->coming.loop_bytes)
		return true;
	if (fsync(keeper->fd) != 0)
		return cannot_write(keeper, err);
	close_coming(keeper);

	struct standby *loop = open_loop(keeper, keeper->coming.loop_id, err);

	return loop && adopt(keeper, loop, err);
}

/* Called with the lock, which it lets go of meanwhile. */
static bool work(struct keeper *keeper)
{
	struct fallback aim = keeper->aim;
	size_t piece_size = keeper->piece_size;
	struct error err;

	keeper->busy = true;
	keeper->aim_is_new &= piece_size > 0;
	pthread_mutex_unlock(&keeper->lock);

	bool ok = piece_size ? store(keeper, piece_size, &err) : begin(keeper, aim, &err);

	if (!ok) {
		close_coming(keeper);
		sweep(keeper);
		error_prepend(&err, "This node is not ready to lose the server. ");
	}
	pthread_mutex_lock(&keeper->lock);
	keeper->busy = false;
	keeper->piece_size = 0;
	keeper->wanted = (struct piece){ .loop_id = keeper->fd >= 0 ? keeper->coming.loop_id : 0,
		.offset = keeper->received };
	keeper->trouble = ok ? (struct error){ .code = ERROR_NONE } : err;
	return ok;
}

static void *run(void *context)
{
	struct keeper *keeper = context;
	int64_t retry_ns = 0;
	struct error err;

	keeper->saved = load(keeper, &err);
	if (!keeper->saved)
		log_warn(
			"What was kept for losing the server is ignored until it is sent again. %s",
			err.message);
	pthread_mutex_lock(&keeper->lock);
	while (!keeper->stopping) {
		if (keeper->aim_is_new || keeper->piece_size)
			retry_ns = work(keeper) ? 0 : clock_monotonic_ns() + RETRY_NS;
		else if (!retry_ns)
			pthread_cond_wait(&keeper->work, &keeper->lock);
		else if (!clock_cond_wait(&keeper->work, &keeper->lock, retry_ns))
			keeper->aim_is_new = true;
	}
	pthread_mutex_unlock(&keeper->lock);
	return NULL;
}

struct keeper *keeper_start(const char *directory)
{
	struct keeper *keeper = xcalloc(1, sizeof *keeper);

	keeper->directory = directory;
	keeper->fd = -1;
	pthread_mutex_init(&keeper->lock, NULL);
	clock_cond_init(&keeper->work);
	keeper->thread = xthread("keeper", run, keeper);
	return keeper;
}

static void unlock_and_wake(struct keeper *keeper)
{
	pthread_cond_signal(&keeper->work);
	pthread_mutex_unlock(&keeper->lock);
}

void keeper_stop(struct keeper *keeper)
{
	pthread_mutex_lock(&keeper->lock);
	keeper->stopping = true;
	unlock_and_wake(keeper);
	pthread_join(keeper->thread, NULL);
	close_coming(keeper);
	standby_close(keeper->kept.loop);
	free(keeper);
}

void keeper_aim(struct keeper *keeper, const struct fallback *fallback)
{
	pthread_mutex_lock(&keeper->lock);
	keeper->aim = vetted(fallback);
	keeper->aim_is_new = true;
	unlock_and_wake(keeper);
}

static bool is_idle(const struct keeper *keeper)
{
	return !keeper->busy && !keeper->aim_is_new && !keeper->piece_size;
}

bool keeper_wants(struct keeper *keeper, struct piece *piece)
{
	pthread_mutex_lock(&keeper->lock);

	bool idle = is_idle(keeper);

	*piece = keeper->wanted;
	pthread_mutex_unlock(&keeper->lock);
	return idle;
}

void keeper_offer(struct keeper *keeper, const struct piece *piece)
{
	pthread_mutex_lock(&keeper->lock);
	if (is_idle(keeper) && piece->loop_id && piece->loop_id == keeper->wanted.loop_id &&
		piece->offset == keeper->wanted.offset && piece->data.size > 0 &&
		piece->data.size <= sizeof keeper->piece) {
		memcpy(keeper->piece, piece->data.data, piece->data.size);
		keeper->piece_size = piece->data.size;
	}
	unlock_and_wake(keeper);
}

bool keeper_collect(struct keeper *keeper, struct kept *kept)
{
	struct standby *old = NULL;

	pthread_mutex_lock(&keeper->lock);

	bool news = keeper->news;

	if (keeper->kept.loop || !keeper->kept.fallback.loop_id) {
		old = kept->loop;
		kept->loop = keeper->kept.loop;
	}
	if (news)
		kept->fallback = keeper->kept.fallback;
	keeper->kept.loop = NULL;
	keeper->news = false;
	pthread_mutex_unlock(&keeper->lock);
	standby_close(old);
	return news;
}

struct error keeper_trouble(struct keeper *keeper)
{
	pthread_mutex_lock(&keeper->lock);

	struct error trouble = keeper->trouble;

	pthread_mutex_unlock(&keeper->lock);
	return trouble;
}
