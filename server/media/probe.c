#include "server/media/probe.h"

#include <fcntl.h>
#include <unistd.h>

#include "server/media/format.h"
#include "server/media/worker.h"

static const struct worker_limits limits = { WORKER_MEMORY_BYTES, .patience_s = 120 };

static const struct format *format_of(const char *path, struct error *err)
{
	int fd = open(path, O_RDONLY | O_CLOEXEC);

	if (fd < 0) {
		error_format(err, ERROR_SYSTEM, "The file cannot be opened: %m.");
		return NULL;
	}

	const struct format *format = format_detect(fd, err);

	close(fd);
	return format;
}

json_t *media_probe(const char *path, struct error *err)
{
	const struct format *format = format_of(path, err);
	struct worker *worker = format ? worker_start(path, limits, err) : NULL;
	struct findings found;
	bool ok = worker && worker_examine(worker, &found, err);

	worker_stop(worker);
	if (!ok)
		return NULL;
	return json_pack("{s:s, s:s, s:i, s:i, s:o*}", "type",
		found.duration_ms ? "video" : "picture", "format", format->name, "width",
		found.size.width, "height", found.size.height, "duration_ms",
		found.duration_ms ? json_integer(found.duration_ms) : NULL);
}
