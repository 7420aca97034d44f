/* What passes between the server and a child. Both are one program, so structs go as they are. */
#pragma once

#include "server/media/layout.h"

#define DECODER_PROGRAM "lampwall-decoder" /* argv[0]; argv[1] is its memory limit in bytes */
#define DECODER_FILE_FD 0
#define DECODER_SOCKET_FD 1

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

/* The whole life of a child. */
_Noreturn void decode_requests_serve(int64_t memory_bytes);
