/* A table of messages as text items. */
#pragma once

#include "server/import/table.h"

extern const struct table_form messages_form;

/* A new array with a checked item for each row. On failure: NULL, with the line in the error. */
json_t *messages_read(const struct table *table, struct error *err);
