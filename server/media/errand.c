#include "server/media/errand.h"

#include <poll.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "proto/os/file.h"
#include "proto/pixel/bitpack.h"
#include "server/jail/jail.h"
#include "server/media/decoder.h"
#include "server/media/examine.h"
#include "server/media/scaler.h"

struct bench {
	struct decoder *decoder;
	struct scaler *scaler;
	uint8_t *packed; /* the last cel's code */
};

static void put(const void *data, size_t size)
{
	if (!file_write_all(ERRAND_SOCKET_FD, data, size))
		_exit(1);
}

static void put_image(const struct image *image)
{
	if (!image)
		return;

	struct image *unpadded = image_clone(image);

	put(unpadded->pixels, unpadded->stride * unpadded->height);
	image_destroy(unpadded);
}

/* Returns the size of the code, or 0 if the cel is better sent as it is. */
static size_t pack(struct bench *bench, const struct cel *cel)
{
	if (cel->alpha)
		return 0;
	bench->packed = xrealloc(bench->packed, bitpack_bound(cel->width, cel->height), 1);

	size_t size = bitpack_encode(bitpack_best(), cel->color, bench->packed);

	return size < (size_t)cel->width * cel->height * 3 ? size : 0;
}

static struct cel *make_cel(
	struct bench *bench, const struct errand *errand, struct errand_result *result)
{
	struct decoded decoded;

	if (!bench->decoder)
		bench->decoder = decoder_open(ERRAND_FILE_FD, &result->err);
	if (!bench->scaler)
		bench->scaler =
			scaler_create(errand->canvas.width, errand->canvas.height, errand->fit);
	if (!bench->decoder ||
		!decoder_frame_at(bench->decoder, errand->offset_us, &decoded, &result->err))
		return NULL;

	struct cel *cel = scaler_run(bench->scaler, decoded.frame, &result->err);

	if (cel)
		*result = (struct errand_result){ .size = { cel->width, cel->height },
			.has_alpha = cel->alpha != NULL,
			.packed_size = errand->may_pack ? pack(bench, cel) : 0,
			.from_us = decoded.from_us,
			.until_us = decoded.until_us };
	return cel;
}

static void run(struct bench *bench, const struct errand *errand)
{
	struct errand_result result = { 0 };
	struct cel *cel = errand->kind == ERRAND_CEL ? make_cel(bench, errand, &result) : NULL;

	if (errand->kind == ERRAND_EXAMINE && examine(ERRAND_FILE_FD, &result.found, &result.err))
		result.err.code = ERROR_NONE;
	put(&result, sizeof result);
	if (result.packed_size) {
		put(bench->packed, result.packed_size);
	} else if (cel) {
		put_image(cel->color);
		put_image(cel->alpha);
	}
	cel_release(cel);
}

/* A decoder that is stuck would not notice that the server has gone. */
static void *watch_the_server(void *unused)
{
	while (poll(&(struct pollfd){ .fd = ERRAND_SOCKET_FD }, 1, -1) <= 0)
		continue;
	_exit(0);
}

void errands_run(int64_t memory_bytes)
{
	struct errand_result refusal = { 0 };
	struct bench bench = { 0 };
	struct errand errand;

	prctl(PR_SET_NAME, "decoder");

	bool jailed = jail_enter(memory_bytes, &refusal.err);

	pthread_create(&(pthread_t){ 0 }, NULL, watch_the_server, NULL);
	while (read(ERRAND_SOCKET_FD, &errand, sizeof errand) == sizeof errand) {
		if (jailed)
			run(&bench, &errand);
		else
			put(&refusal, sizeof refusal);
	}
	_exit(0);
}
