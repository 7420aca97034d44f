#include "node/offline/store.h"

#include <dirent.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "proto/base/log.h"
#include "proto/os/file.h"
#include "proto/os/worker.h"

/* Replacing this file, which names its loop by id, is the one step that changes the fallback. */
#define FALLBACK_FILE "fallback"
#define FALLBACK_MAX_BYTES 4096
#define LOOP_PREFIX "standby-"
#define RETRY_NS (60 * NS_PER_S)

struct offline_store {
	const char *directory;
	struct worker *worker;
	struct job job;

	/* The thread's own. */
	bool loaded;
	int64_t retry_ns; /* JOB_IDLE unless the last try failed */
	struct fallback standing, coming;
	bool saved;       /* the disk says what `standing` does */
	int fd;           /* of the coming loop, or -1 */
	int64_t received; /* bytes of it */

	pthread_mutex_t lock; /* over what follows; never held while using the disk */
	bool busy, aim_is_new, news;
	struct fallback aim;
	struct piece wanted;
	size_t piece_size; /* the piece is the thread's while this is not 0 */
	uint8_t piece[STANDBY_PIECE_BYTES];
	struct kept kept; /* its loop is NULL once collected */
	struct error trouble;
};

static char *loop_path(const struct offline_store *store, int64_t id)
{
	return xasprintf("%s/" LOOP_PREFIX "%016" PRIx64, store->directory, (uint64_t)id);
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

static struct standby *open_loop(const struct offline_store *store, int64_t id, struct error *err)
{
	char *path = loop_path(store, id);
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
static void sweep(struct offline_store *store)
{
	char *standing = loop_path(store, store->standing.loop_id);
	DIR *directory = opendir(store->directory);

	for (struct dirent *entry; directory && (entry = readdir(directory));)
		if (strncmp(entry->d_name, LOOP_PREFIX, strlen(LOOP_PREFIX)) == 0 &&
			strcmp(entry->d_name, strrchr(standing, '/') + 1) != 0)
			unlinkat(dirfd(directory), entry->d_name, 0);
	if (directory)
		closedir(directory);
	free(standing);
}

/* `loop` is NULL if it is the same as before, or if there is none. */
static void publish(
	struct offline_store *store, const struct fallback *fallback, struct standby *loop)
{
	struct standby *uncollected = NULL;

	pthread_mutex_lock(&store->lock);
	if (fallback->loop_id != store->standing.loop_id) {
		uncollected = store->kept.loop;
		store->kept.loop = loop;
	}
	store->kept.fallback = store->standing = *fallback;
	store->news = true;
	pthread_mutex_unlock(&store->lock);
	standby_close(uncollected);
}

static bool load(struct offline_store *store, struct error *err)
{
	char *path = xasprintf("%s/" FALLBACK_FILE, store->directory);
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
	struct standby *loop = fallback.loop_id ? open_loop(store, fallback.loop_id, err) : NULL;

	if (fallback.loop_id && !loop)
		return false;
	publish(store, &fallback, loop);
	return true;
}

/* The node obeys a fallback that it cannot save, for as long as it runs. */
static bool adopt(struct offline_store *store, struct standby *loop, struct error *err)
{
	struct message message = { MESSAGE_FALLBACK, .fallback = store->coming };
	char *path = xasprintf("%s/" FALLBACK_FILE, store->directory);
	uint8_t data[FALLBACK_MAX_BYTES];

	if (!store->saved || memcmp(&store->coming, &store->standing, sizeof store->coming) != 0)
		store->saved = file_write(path, data, message_encode(&message, data), err);
	free(path);
	publish(store, &store->coming, loop);
	sweep(store);
	return store->saved;
}

static void close_coming(struct offline_store *store)
{
	if (store->fd >= 0)
		close(store->fd);
	store->fd = -1;
}

static bool cannot_write(struct offline_store *store, struct error *err)
{
	return file_error(err, "write to", store->directory);
}

static bool begin(struct offline_store *store, struct fallback aim, struct error *err)
{
	bool under_way = store->fd >= 0 && aim.loop_id == store->coming.loop_id &&
		aim.loop_bytes == store->coming.loop_bytes;

	store->coming = aim;
	if (under_way)
		return true;
	close_coming(store);
	if (!aim.loop_id || aim.loop_id == store->standing.loop_id)
		return adopt(store, NULL, err);
	sweep(store);

	char *path = loop_path(store, aim.loop_id);

	store->received = 0;
	store->fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, 0600);
	free(path);
	return store->fd >= 0 || cannot_write(store, err);
}

static bool write_piece(struct offline_store *store, size_t size, struct error *err)
{
	store->received += (int64_t)size;
	if (!file_write_all(store->fd, store->piece, size))
		return cannot_write(store, err);
	if (store->received < store->coming.loop_bytes)
		return true;
	if (fsync(store->fd) != 0)
		return cannot_write(store, err);
	close_coming(store);

	struct standby *loop = open_loop(store, store->coming.loop_id, err);

	return loop && adopt(store, loop, err);
}

/* Called with the lock, which it lets go of meanwhile. */
static bool work(struct offline_store *store)
{
	struct fallback aim = store->aim;
	size_t piece_size = store->piece_size;
	struct error err;

	store->busy = true;
	store->aim_is_new &= piece_size > 0;
	pthread_mutex_unlock(&store->lock);

	bool ok = piece_size ? write_piece(store, piece_size, &err) : begin(store, aim, &err);

	if (!ok) {
		close_coming(store);
		sweep(store);
		error_prepend(&err, "This node is not ready to lose the server. ");
	}
	pthread_mutex_lock(&store->lock);
	store->busy = false;
	store->piece_size = 0;
	store->wanted = (struct piece){ .loop_id = store->fd >= 0 ? store->coming.loop_id : 0,
		.offset = store->received };
	store->trouble = ok ? (struct error){ .code = ERROR_NONE } : err;
	return ok;
}

static void load_saved(struct offline_store *store)
{
	struct error err;

	store->loaded = true;
	store->saved = load(store, &err);
	if (!store->saved)
		log_warn(
			"What was kept for losing the server is ignored until it is sent again. %s",
			err.message);
}

static int64_t run(void *context, int64_t now_ns)
{
	struct offline_store *store = context;

	if (!store->loaded)
		load_saved(store);
	pthread_mutex_lock(&store->lock);
	store->aim_is_new |= now_ns >= store->retry_ns;
	while (store->aim_is_new || store->piece_size)
		store->retry_ns = work(store) ? JOB_IDLE : now_ns + RETRY_NS;
	pthread_mutex_unlock(&store->lock);
	return store->retry_ns;
}

struct offline_store *offline_store_start(const char *directory)
{
	struct offline_store *store = xcalloc(1, sizeof *store);

	store->directory = directory;
	store->fd = -1;
	store->retry_ns = JOB_IDLE;
	pthread_mutex_init(&store->lock, NULL);
	store->worker = worker_create("offline store");
	job_start(&store->job, store->worker, run, store);
	return store;
}

static void unlock_and_wake(struct offline_store *store)
{
	pthread_mutex_unlock(&store->lock);
	job_wake(&store->job);
}

void offline_store_stop(struct offline_store *store)
{
	worker_destroy(store->worker);
	close_coming(store);
	standby_close(store->kept.loop);
	free(store);
}

void offline_store_aim(struct offline_store *store, const struct fallback *fallback)
{
	pthread_mutex_lock(&store->lock);
	store->aim = vetted(fallback);
	store->aim_is_new = true;
	unlock_and_wake(store);
}

static bool is_idle(const struct offline_store *store)
{
	return !store->busy && !store->aim_is_new && !store->piece_size;
}

bool offline_store_wants(struct offline_store *store, struct piece *piece)
{
	pthread_mutex_lock(&store->lock);

	bool idle = is_idle(store);

	*piece = store->wanted;
	pthread_mutex_unlock(&store->lock);
	return idle;
}

void offline_store_offer(struct offline_store *store, const struct piece *piece)
{
	pthread_mutex_lock(&store->lock);
	if (is_idle(store) && piece->loop_id && piece->loop_id == store->wanted.loop_id &&
		piece->offset == store->wanted.offset && piece->data.size > 0 &&
		piece->data.size <= sizeof store->piece) {
		memcpy(store->piece, piece->data.data, piece->data.size);
		store->piece_size = piece->data.size;
	}
	unlock_and_wake(store);
}

bool offline_store_collect(struct offline_store *store, struct kept *kept)
{
	struct standby *old = NULL;

	pthread_mutex_lock(&store->lock);

	bool news = store->news;

	if (store->kept.loop || !store->kept.fallback.loop_id) {
		old = kept->loop;
		kept->loop = store->kept.loop;
	}
	if (news)
		kept->fallback = store->kept.fallback;
	store->kept.loop = NULL;
	store->news = false;
	pthread_mutex_unlock(&store->lock);
	standby_close(old);
	return news;
}

struct error offline_store_trouble(struct offline_store *store)
{
	pthread_mutex_lock(&store->lock);

	struct error trouble = store->trouble;

	pthread_mutex_unlock(&store->lock);
	return trouble;
}
