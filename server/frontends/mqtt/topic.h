/* Names as levels of a topic. They stand as they are, but for what MQTT forbids, which is %XX. */
#pragma once

#include "proto/base/text.h"

/* The caller frees the result. */
NEVER_NULL char *topic_escape(const char *name);
/* Whether the topic fits a filter. `name` gets what stands at the filter's +, if it has one. */
bool topic_match(const char *filter, const char *topic, char name[NAME_SIZE]);

#define TOPIC_ID_SIZE 13
/* Letters and digits that stand for any text, where nothing else is allowed. Returns `id`. */
char *topic_id(const char *text, char id[TOPIC_ID_SIZE]);
