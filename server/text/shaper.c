#include "server/text/shaper.h"

#include <fribidi.h>
#include <stdlib.h>
#include <unicode/uchar.h>

/* Any right-to-left script for which HarfBuzz has no rules, so that it only places the glyphs. */
#define PLAIN_RTL_SCRIPT HB_SCRIPT_PHOENICIAN
#define AS_TEXT 0xfe0e
#define AS_EMOJI 0xfe0f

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
	bool lacks_forms; /* a letter must join but has no such form, as in Pashto and Kurdish */
	struct run *runs;
	int run_count;
};

static const FriBidiParType directions[] = {
	[READING_OF_TEXT] = FRIBIDI_PAR_ON,
	[READING_LTR] = FRIBIDI_PAR_LTR,
	[READING_RTL] = FRIBIDI_PAR_RTL,
};

static void resolve_directions(struct paragraph *paragraph)
{
	const uint32_t *codes = paragraph->text.codes;
	int length = paragraph->text.length;
	FriBidiCharType *types = xcalloc(length, sizeof *types);
	FriBidiBracketType *brackets = xcalloc(length, sizeof *brackets);
	FriBidiArabicProp *joins = xcalloc(length, sizeof *joins);
	FriBidiParType direction = directions[paragraph->text.direction];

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
	for (int i = 0; i < length; i++)
		paragraph->lacks_forms |= u_charType(codes[i]) == U_OTHER_LETTER &&
			FRIBIDI_JOIN_SHAPE(joins[i]) && paragraph->joined[i] == codes[i];
	free(joins);
	free(brackets);
	free(types);
}

/* Joiners and variation selectors: they act on their neighbours, and the shaper hides them. */
static bool is_invisible(uint32_t code)
{
	return u_hasBinaryProperty(code, UCHAR_DEFAULT_IGNORABLE_CODE_POINT);
}

static bool is_skin_tone(uint32_t code)
{
	return u_hasBinaryProperty(code, UCHAR_EMOJI_MODIFIER);
}

static bool stays_in_face(const struct face *face, uint32_t code)
{
	return is_invisible(code) || (code_is_mark(code) && face_has(face, code));
}

/* Scripts that stack letters into conjuncts, for which Unifont has no glyphs. */
static bool has_conjuncts(uint32_t code)
{
	bool devanagari_to_sinhala = code >= 0x0900 && code < 0x0e00;
	bool tibetan_or_myanmar = code >= 0x0f00 && code < 0x10a0;
	bool khmer = code >= 0x1780 && code < 0x1800;

	return devanagari_to_sinhala || tibetan_or_myanmar || khmer;
}

static bool is_emoji(struct passage_line text, int at)
{
	uint32_t next = at + 1 < text.length ? text.codes[at + 1] : 0;

	if (next == AS_EMOJI || is_skin_tone(next))
		return u_hasBinaryProperty(text.codes[at], UCHAR_EMOJI);
	return next != AS_TEXT && u_hasBinaryProperty(text.codes[at], UCHAR_EMOJI_PRESENTATION);
}

/* What to look a character up by. */
static uint32_t code_in(const struct face *face, const struct paragraph *paragraph, int at)
{
	uint32_t code =
		face->kind == FACE_OUTLINE ? paragraph->text.codes[at] : paragraph->joined[at];

	return face->kind == FACE_BITMAP && !face_has(face, code) ? code_stand_in(code) : code;
}

static struct face *face_at(
	const struct paragraph *paragraph, const struct repertoire *from, int at)
{
	uint32_t code = paragraph->text.codes[at];
	struct face *chosen = from->chosen;
	bool needs_rules = has_conjuncts(code) ||
		(paragraph->lacks_forms && u_charDirection(code) == U_RIGHT_TO_LEFT_ARABIC);

	if (chosen && face_has(chosen, code_in(chosen, paragraph, at)))
		return chosen;
	if (from->color && is_emoji(paragraph->text, at))
		return fonts_face_for(from->fonts, PREFER_COLOR, code);
	return fonts_face_for(
		from->fonts, from->grid && !needs_rules ? PREFER_GRID : PREFER_OUTLINES, code);
}

static void split_runs(struct paragraph *paragraph, const struct repertoire *repertoire)
{
	struct run *run = NULL;

	for (int i = 0; i < paragraph->text.length; i++) {
		uint32_t code = paragraph->text.codes[i];
		FriBidiLevel level = paragraph->levels[i];
		hb_script_t script = hb_unicode_script(hb_unicode_funcs_get_default(), code);
		bool neutral = script == HB_SCRIPT_COMMON || script == HB_SCRIPT_INHERITED;

		/* Only a colour font merges it with its emoji. Any other draws a swatch. */
		if (run && run->face->kind != FACE_COLOR && is_skin_tone(code))
			continue;

		struct face *face = run && stays_in_face(run->face, code)
			? run->face
			: face_at(paragraph, repertoire, i);

		if (!run || run->start + run->length != i || run->face != face ||
			run->level != level ||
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
	bool prejoined =
		run->face->kind == FACE_GRID && (backwards || run->script == HB_SCRIPT_ARABIC);
	/* It would also part the ring from SARA AM, and put it where a tone mark is. */
	bool whole = run->face->kind == FACE_GRID &&
		(run->script == HB_SCRIPT_THAI || run->script == HB_SCRIPT_LAO);
	hb_script_t plain = backwards ? PLAIN_RTL_SCRIPT : HB_SCRIPT_COMMON;

	hb_buffer_clear_contents(buffer);
	hb_buffer_set_cluster_level(buffer, HB_BUFFER_CLUSTER_LEVEL_MONOTONE_CHARACTERS);
	hb_buffer_set_flags(buffer, HB_BUFFER_FLAG_REMOVE_DEFAULT_IGNORABLES);
	hb_buffer_set_direction(buffer, backwards ? HB_DIRECTION_RTL : HB_DIRECTION_LTR);
	hb_buffer_set_script(buffer, prejoined || whole ? plain : run->script);
	hb_buffer_add_codepoints(buffer, prejoined ? paragraph->joined : paragraph->text.codes,
		paragraph->text.length, run->start, run->length);
	hb_shape(run->face->shaper, buffer, NULL, 0);
}

static void append(struct shaped_line *line, struct shaped_glyph glyph)
{
	/* The room doubles whenever the count reaches a power of two. */
	if ((line->count & (line->count - 1)) == 0)
		line->glyphs = xrealloc(line->glyphs, 2 * line->count + 1, sizeof glyph);
	line->glyphs[line->count++] = glyph;
}

static void append_shaped(struct shaped_line *line, struct face *face, hb_buffer_t *from)
{
	int count = hb_buffer_get_length(from);
	const hb_glyph_info_t *infos = hb_buffer_get_glyph_infos(from, NULL);
	const hb_glyph_position_t *at = hb_buffer_get_glyph_positions(from, NULL);

	for (int i = 0; i < count; i++)
		append(line,
			(struct shaped_glyph){ face, infos[i].codepoint, at[i].x_offset,
				-at[i].y_offset, at[i].x_advance, infos[i].cluster,
				hb_buffer_get_direction(from) == HB_DIRECTION_RTL });
}

/* A bitmap font has no rules. A mark goes over the cell before it, unless it is drawn there. */
static void append_bitmap(
	struct shaped_line *line, const struct paragraph *paragraph, const struct run *run, int at)
{
	uint32_t code = code_in(run->face, paragraph, at), mirrored;
	int before = 0;

	if (FRIBIDI_LEVEL_IS_RTL(run->level) && fribidi_get_mirror_char(code, &mirrored) &&
		face_has(run->face, mirrored))
		code = mirrored;

	const struct bitglyph *glyph = bitfont_find(run->face->file.pixels, code);
	bool over = u_charType(code) == U_NON_SPACING_MARK;

	if (!glyph || is_invisible(code))
		return;
	for (int i = line->count; over && glyph->left >= 0 && i-- > 0 && before == 0;)
		before = line->glyphs[i].face == run->face ? line->glyphs[i].advance : 1;
	append(line,
		(struct shaped_glyph){ run->face, code, -before, 0,
			over ? 0 : glyph->advance * UNITS_PER_EM, at,
			FRIBIDI_LEVEL_IS_RTL(run->level) });
}

/* In either direction, marks come after their letter. */
static void append_bitmaps(
	struct shaped_line *line, const struct paragraph *paragraph, const struct run *run)
{
	bool backwards = FRIBIDI_LEVEL_IS_RTL(run->level);

	for (int end = run->start + run->length, start; end > run->start; end = start) {
		start = backwards ? end - 1 : run->start;
		while (start > run->start && code_is_mark(paragraph->joined[start]))
			start--;
		for (int at = start; at < end; at++)
			append_bitmap(line, paragraph, run, at);
	}
}

struct shaped_line shaper_shape(const struct repertoire *repertoire, struct passage_line text)
{
	struct shaped_line line = { 0 };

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
	split_runs(&paragraph, repertoire);
	order_runs(paragraph.runs, paragraph.run_count);
	for (int i = 0; i < paragraph.run_count; i++) {
		const struct run *run = &paragraph.runs[i];

		if (run->face->kind == FACE_BITMAP) {
			append_bitmaps(&line, &paragraph, run);
		} else {
			shape_run(buffer, &paragraph, run);
			append_shaped(&line, run->face, buffer);
		}
	}
	line.right_to_left = paragraph.right_to_left;
	hb_buffer_destroy(buffer);
	free(paragraph.runs);
	free(paragraph.levels);
	free(paragraph.joined);
	return line;
}
