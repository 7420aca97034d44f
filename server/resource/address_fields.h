#pragma once

#include "proto/os/address.h"
#include "server/resource/field.h"

extern const struct field_type field_endpoint; /* struct endpoint */
extern const struct field_type field_network;  /* struct network */
