#include "server/live/protocol.h"

#define PROTOCOL_OF(file, name, shape) &file##_protocol,
const struct protocol *const protocols[] = { INPUT_PROTOCOLS(PROTOCOL_OF) NULL };
