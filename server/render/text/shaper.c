#include "server/render/text/shaper.h"

#include <fribidi.h>
#include <stdlib.h>

#include "server/render/text/face.h"

/* Any right-to-left script for which HarfBuzz has no rules, so that it only places the glyphs. */
#define PLAIN_RTL_SCRIPT HB_SCRIPT_PHOENICIAN

/* Characters that share a face, a script and a direction, and so are shaped together. */
struct run {
	int start, length;
	struct face *face;
	hb_script_t script;
	FriBidiLevel level; /* odd levels run right to left */
};

struct paragraph {
	struct passage_line text;
	uint32_t *joined; /* the text with Arabic letters in their presentation forms */
	FriBidiLevel *levels;
	bool right_to_left;
	struct run *runs;
	int run_count;
};

static void resolve_directions(struct paragraph *paragraph)
{
	const uint32_t *codes = paragraph->text.codes;
	int length = paragraph->text.length;
	FriBidiCharType *types = xcalloc(length, sizeof *types);
	FriBidiBracketType *brackets = xcalloc(length, sizeof *brackets);
	FriBidiArabicProp *joins = xcalloc(length, sizeof *joins);
	FriBidiParType direction = FRIBIDI_PAR_ON;

	fribidi_get_bidi_types(codes, length, types);
	fribidi_get_bracket_types(codes, length, types, brackets);
	if (fribidi_get_par_embedding_levels_ex(
		    types, brackets, length, &direction, paragraph->levels) == 0)
		abort(); /* only when memory is exhausted */
	paragraph->right_to_left = FRIBIDI_IS_RTL(direction);

	fribidi_get_joining_types(codes, length, joins);
	fribidi_join_arabic(types, length, paragraph->levels, joins);
	fribidi_shape_arabic(FRIBIDI_FLAG_SHAPE_ARAB_PRES | FRIBIDI_FLAG_SHAPE_ARAB_LIGA,
		paragraph->levels, length, joins, paragraph->joined);
	free(joins);
	free(brackets);
	free(types);
}

/* Joiners and variation selectors: they act on their neighbours, and the shaper hides them. */
static bool is_invisible(uint32_t code)
{
	return (code >= 0x200b && code <= 0x200f) || (code >= 0xfe00 && code <= 0xfe0f);
}

static bool stays_in_face(const struct face *face, uint32_t code)
{
	return is_invisible(code) || (code_is_mark(code) && face_has(face, code));
}

static void split_runs(struct paragraph *paragraph, struct fonts *fonts, enum font_kind kind)
{
	struct run *run = NULL;

	for (int i = 0; i < paragraph->text.length; i++) {
		uint32_t code = paragraph->text.codes[i];
		FriBidiLevel level = paragraph->levels[i];
		hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), code);
		bool neutral = script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;
		struct face *face = run && stays_in_face(run->face, code)
			? run->face
			: fonts_face_for(fonts, kind, code);

		if (!run || run->face != face || run->level != level ||
			(!neutral && run->script != HB_SCRIPT_COMMON && run->script != script)) {
			run = &paragraph->runs[paragraph->run_count++];
			*run = (struct run){ i, 0, face, HB_SCRIPT_COMMON, level };
		}
		if (!neutral)
			run->script = script;
		run->length++;
	}
}

static void reverse(struct run *runs, int count)
{
	for (int i = 0; i < count / 2; i++) {
		struct run kept = runs[i];

		runs[i] = runs[count - 1 - i];
		runs[count - 1 - i] = kept;
	}
}

/* Rule L2 of the Unicode bidirectional algorithm, on runs instead of characters. */
static void order_runs(struct run *runs, int count)
{
	int highest = 0;

	for (int i = 0; i < count; i++)
		highest = MAX(highest, runs[i].level);
	for (int level = highest; level > 0; level--) {
		for (int start = 0, end = 0; start < count; start = ++end) {
			while (end < count && runs[end].level >= level)
				end++;
			reverse(runs + start, end - start);
		}
	}
}

static void shape_run(hb_buffer_t *buffer, const struct paragraph *paragraph, const struct run *run)
{
	bool backwards = FRIBIDI_LEVEL_IS_RTL(run->level);
	/* HarfBuzz garbles Arabic in a pixel font, so it gets the joined forms as mere symbols. */
	bool prejoined = run->face->pixel && (backwards || run->script == HB_SCRIPT_ARABIC);
	hb_script_t plain = backwards ? PLAIN_RTL_SCRIPT : HB_SCRIPT_COMMON;

	hb_buffer_clear_contents(buffer);
	hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	hb_buffer_set_direction(buffer, backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
	hb_buffer_set_script(buffer, prejoined ? plain : run->script);
	hb_buffer_add_codepoints(buffer, prejoined ? paragraph->joined : paragraph->text.codes,
		paragraph->text.length, run->start, run->length);
	hb_shape(run->face->shaper, buffer, NULL, 0);
}

static void append_glyphs(struct shaped_line *line, int *room, struct face *face, hb_buffer_t *from)
{
	int count = hb_buffer_get_length(from);
	const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(from, NULL);
	const hb_glyph_position_t *positions = hb_buffer_get_glyph_positions(from, NULL);

	if (line->count + count > *room) {
		*room = 2 * (line->count + count);
		line->glyphs = xrealloc(line->glyphs, *room, sizeof *line->glyphs);
	}
	for (int i = 0; i < count; i++)
		line->glyphs[line->count++] = (struct shaped_glyph){ face, infos[i].codepoint,
			positions[i].x_offset, -positions[i].y_offset, positions[i].x_advance };
}

struct shaped_line shaper_shape(struct fonts *fonts, enum font_kind kind, struct passage_line text)
{
	struct shaped_line line = { 0 };
	int room = 0;

	if (text.length == 0)
		return line;

	hb_buffer_t *buffer = hb_buffer_create();
	struct paragraph paragraph = {
		.text = text,
		.joined = xmemdup(text.codes, text.length * sizeof *text.codes),
		.levels = xcalloc(text.length, sizeof *paragraph.levels),
		.runs = xcalloc(text.length, sizeof *paragraph.runs),
	};

	resolve_directions(&paragraph);
	split_runs(&paragraph, fonts, kind);
	order_runs(paragraph.runs, paragraph.run_count);
	for (int i = 0; i < paragraph.run_count; i++) {
		shape_run(buffer, &paragraph, &paragraph.runs[i]);
		append_glyphs(&line, &room, paragraph.runs[i].face, buffer);
	}
	line.right_to_left = paragraph.right_to_left;
	hb_buffer_destroy(buffer);
	free(paragraph.runs);
	free(paragraph.levels);
	free(paragraph.joined);
	return line;
}
