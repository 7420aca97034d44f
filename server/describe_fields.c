/* Prints schema/fields.json. `ninja -C build renew-fields` writes it there. */
#include <stdio.h>

#include "server/resource/resource.h"
#include "server/resource/schema.h"

/* Kinds may share a shape, as users and tokens do. */
static bool is_new(json_t *definitions, const struct shape *shape)
{
	return shape->name && !json_object_get(definitions, shape->name);
}

int main(void)
{
	json_t *definitions = json_object();
	json_t *document = json_pack("{ss ss so}", "$schema",
		"https://json-schema.org/draft/2020-12/schema", "$comment",
		"Written from the field tables in server/. Renew it with: ninja -C build renew-fields",
		"$defs", definitions);

	for (size_t i = 0; i < KIND_COUNT; i++)
		if (is_new(definitions, kinds[i]->shape))
			schema_add_resource(definitions, kinds[i]->shape);

	bool ok = json_dumpf(document, stdout, JSON_INDENT(2) | JSON_REAL_PRECISION(15)) == 0 &&
		putchar('\n') != EOF && fflush(stdout) == 0;

	json_decref(document);
	return ok ? 0 : 1;
}
