#include "server/items/markup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/base/text.h"

#define INK '\xfe'
#define INK_SIZE 8 /* the byte, then #rrggbb; no tag is shorter */
#define MAX_DEPTH 16

struct compiler {
	const char *in;
	char *out;
	struct rgb colors[MAX_DEPTH + 1];
	int depth;
};

static bool take(struct compiler *compiler, const char *word)
{
	bool found = strncmp(compiler->in, word, strlen(word)) == 0;

	compiler->in += found ? strlen(word) : 0;
	return found;
}

/* Quotes around the colour are a habit from HTML, and harmless. */
static bool open_color(struct compiler *compiler, struct error *err)
{
	const char *start = compiler->in + strspn(compiler->in, "\"' ");
	int length = strcspn(start, "\"' <>");
	char name[32];

	snprintf(name, sizeof name, "%.*s", length, start);
	compiler->in = start + length + strspn(start + length, "\"' ");
	if (compiler->depth == MAX_DEPTH)
		return error_set(err, ERROR_INVALID,
			"is inside %d others. Close some with </color>.", MAX_DEPTH);
	if (!color_parse(name, &compiler->colors[++compiler->depth]))
		return error_set(err, ERROR_INVALID,
			"has the unknown colour \"%s\". Use #rrggbb or a CSS name.", name);
	return take(compiler, ">") || error_set(err, ERROR_INVALID, "has no end. Add a >.");
}

static bool read_tag(struct compiler *compiler, struct error *err)
{
	if (take(compiler, "<color="))
		return open_color(compiler, err);
	if (!take(compiler, "</color>"))
		return error_set(err, ERROR_INVALID,
			"is unknown. Use <color=red>…</color>, or write &lt; for a <.");
	return compiler->depth-- > 0 || error_set(err, ERROR_INVALID, "closes nothing. Remove it.");
}

static char read_byte(struct compiler *compiler)
{
	if (take(compiler, "&lt;"))
		return '<';
	if (take(compiler, "&gt;"))
		return '>';
	if (take(compiler, "&amp;"))
		return '&';
	return *compiler->in++;
}

char *markup_compile(const char *markup, struct rgb color, struct error *err)
{
	char *inked = xcalloc(strlen(markup) + 1, 1);
	struct compiler compiler = { markup, inked, { color }, 0 };

	while (*compiler.in) {
		const char *tag = compiler.in;

		if (*tag != '<') {
			*compiler.out++ = read_byte(&compiler);
		} else if (read_tag(&compiler, err)) {
			color = compiler.colors[compiler.depth];
			compiler.out += snprintf(compiler.out, INK_SIZE + 1, "%c#%02x%02x%02x", INK,
				color.r, color.g, color.b);
		} else {
			error_prepend(err, "The tag at character %zu ",
				text_length(markup) - text_length(tag) + 1);
			free(inked);
			return NULL;
		}
	}
	return inked;
}

bool markup_next_color(const char **inked, struct rgb *color)
{
	char name[INK_SIZE] = "";

	if (**inked != INK || strnlen(*inked, INK_SIZE) < INK_SIZE)
		return false;
	memcpy(name, *inked + 1, INK_SIZE - 1);
	if (!color_parse(name, color))
		return false;
	*inked += INK_SIZE;
	return true;
}
