#include "server/media/probe.h"

#include <fcntl.h>
#include <unistd.h>

#include "server/media/decoder_child.h"
#include "server/media/format.h"

static const struct jail_limits limits = { DECODER_CHILD_MEMORY_BYTES, .patience_s = 120 };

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
	struct decoder_child *child = format ? decoder_child_start(path, limits, err) : NULL;
	struct findings found;
	bool ok = child && decoder_child_examine(child, &found, err);

	decoder_child_stop(child);
	if (!ok)
		return NULL;
	return json_pack("{s:s, s:s, s:i, s:i, s:o*}", "type",
		found.duration_ms ? "video" : "picture", "format", format->name, "width",
		found.size.width, "height", found.size.height, "duration_ms",
		found.duration_ms ? json_integer(found.duration_ms) : NULL);
}
