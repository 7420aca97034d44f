/* What passes between server and decoder. Both are one program, so structs go as they are. */
#pragma once

#include "server/jail/jail.h"
#include "server/media/layout.h"

struct findings {
	struct size size; /* as shown */
	int duration_ms;  /* 0 for a picture */
};

struct decode_request {
	enum {
		DECODE_EXAMINE,
		DECODE_FRAME
	} kind;
	struct size canvas;
	enum media_fit fit;
	int64_t offset_us;
	bool may_pack;
};

/* For a frame, its packed code follows; or the colour's pixels, and then any alpha's. */
struct decode_result {
	struct error err; /* ERROR_NONE on success */
	struct findings found;
	struct size size;
	int has_alpha;
	size_t packed_size; /* 0 unless packed */
	int64_t from_us, until_us;
};

/* A program that links this can be started again as a decoder. */
extern const struct jail_job decode_jail_job;
