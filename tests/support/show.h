/* Shows built from JSON. In these texts ' stands for ", which spares the backslashes. */
#pragma once

#include "server/resource/show.h"

/* The text with real quotes. The caller frees it. */
char *requote(const char *text);
/* Fails the test if it is not JSON. */
json_t *json_from(const char *text);
struct resource *resource_from(
	enum kind_id kind, const char *name, const char *text, struct error *err);
/* Puts a resource in the draft and returns it, or fails the test. */
const void *show_add(struct show *draft, enum kind_id kind, const char *name, const char *text);

/* Everything in `want` is in `got`, which may have further fields at any depth. */
#define assert_json_has(got, want) test_json_has(__FILE__, __LINE__, got, want)
void test_json_has(const char *file, int line, const json_t *got, const char *want);
bool json_has(const json_t *got, json_t *want);
