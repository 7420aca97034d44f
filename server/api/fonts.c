#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "server/api/handlers.h"
#include "server/control/font_edits.h"
#include "server/import/body.h"
#include "server/items/item.h"
#include "server/text/bitglyph.h"
#include "server/text/table.h"

/* A body up to this size may be JSON in place of a font file. */
#define REQUEST_MAX_BYTES 4096
#define GLYPHS_PER_PAGE 1024

static json_t *describe_builtin(enum builtin_font which)
{
	struct fontfile file = { "builtin", .pixels = bitfont_builtin(which) };
	json_t *document = json_pack("{ss}", "name", builtin_font_names[which]);

	json_object_update_new(document, fontfile_describe(&file));
	fontfile_finish(&file);
	return document;
}

bool handle_font_list(struct call *call)
{
	json_t *items = json_array();

	for (int i = 0; i < BUILTIN_FONT_COUNT; i++)
		json_array_append_new(items, describe_builtin(i));
	for (size_t i = 0; i < show_count(call->snapshot->show, KIND_FONT); i++) {
		const struct resource *font = show_at(call->snapshot->show, KIND_FONT, i);

		json_array_append_new(items, json_copy(font->document));
	}
	return reply_list(call, items);
}

bool handle_font_get(struct call *call)
{
	enum builtin_font which;

	return font_is_builtin(call->names[0], &which)
		? reply_json(call, 200, describe_builtin(which))
		: handle_get(call);
}

/* No font file has a brace in its first few bytes, which allow for a byte order mark. */
static bool read_request(struct call *call)
{
	size_t size;

	if (upload_size(call->upload) > REQUEST_MAX_BYTES)
		return true;

	char *text = file_read(upload_path(call->upload), REQUEST_MAX_BYTES, &size, &call->err);
	bool json =
		text && (memchr(text, '{', MIN(size, 4)) || text[strspn(text, " \t\r\n")] == '{');
	bool ok = text != NULL;

	if (json)
		call->body = body_parse((struct bytes){ (uint8_t *)text, size }, &call->err);
	free(text);
	return ok && (!json || call->body);
}

bool handle_font_put(struct call *call)
{
	struct control *control = call->api->control;
	const char *name = call->names[0];
	struct outcome outcome;

	return read_request(call) &&
		(call->body ? font_edit_create(control, name, call->body, &outcome, &call->err)
			    : font_edit_upload(
				      control, name, call->upload, &outcome, &call->err)) &&
		reply_outcome(call, &outcome);
}

bool handle_font_delete(struct call *call)
{
	return font_check_editable(call->names[0], &call->err) && handle_delete(call);
}

/* Runs `answer` on the face that the path names. */
static bool with_face(struct call *call, bool (*answer)(struct call *call, struct face *face))
{
	const struct render_context *render = call->snapshot->render;
	struct face *face = fonts_hold(render->fonts, call->names[0], call->snapshot->show,
		render->files_directory, &call->err);
	bool ok = face && answer(call, face);

	fonts_release(render->fonts, face);
	return ok;
}

static bool query_range(struct call *call, uint32_t *first, uint32_t *last)
{
	const char *from = call_query(call, "from"), *to = call_query(call, "to");

	return (!from || code_point_parse(from, "from", first, &call->err) ||
		       call_blame_query(call, "from")) &&
		(!to || code_point_parse(to, "to", last, &call->err) ||
			call_blame_query(call, "to")) &&
		(*first <= *last ||
			call_refuse_query(call, ERROR_NOT_AFTER_START, "to",
				"from is U+%04X, which is after to, U+%04X. Give a later to.",
				*first, *last));
}

static bool answer_file(struct call *call, struct face *face)
{
	struct bytes bytes = { face->file.data, face->file.size };
	char *bdf = face->file.pixels ? fontfile_bdf(face->file.pixels, &bytes.size) : NULL;

	if (bdf)
		bytes.data = (uint8_t *)bdf;
	exchange_respond(call->exchange, 200, bdf ? "application/x-font-bdf" : "font/sfnt", bytes);
	free(bdf);
	return true;
}

bool handle_font_file(struct call *call)
{
	return with_face(call, answer_file);
}

static bool answer_glyphs(struct call *call, struct face *face)
{
	const struct bitfont *font = face->file.pixels;
	uint32_t first = 0, last = UINT32_MAX;
	int64_t limit = GLYPHS_PER_PAGE, passed = -1;

	if (!fontfile_check_pixels(&face->file, call->names[0], &call->err) ||
		!query_range(call, &first, &last) ||
		!call_query_int(call, "limit", 1, GLYPHS_PER_PAGE, &limit) ||
		!call_query_int(call, "after", 0, UINT32_MAX, &passed))
		return false;

	json_t *items = json_array(), *next = NULL;

	for (size_t i = 0; !next && i < font->count && font->glyphs[i].code <= last; i++) {
		if (font->glyphs[i].code < first || font->glyphs[i].code <= passed)
			continue;
		if (limit-- > 0)
			json_array_append_new(items, bitglyph_write(font, &font->glyphs[i]));
		else
			next = json_integer(font->glyphs[i - 1].code);
	}
	return reply_json(call, 200, json_pack("{so so?}", "items", items, "next", next));
}

bool handle_glyph_list(struct call *call)
{
	return with_face(call, answer_glyphs);
}

static bool path_code(struct call *call, uint32_t *code)
{
	return code_point_parse(call->names[1], "The code point", code, &call->err) &&
		code_point_check_drawn(*code, &call->err);
}

static bool answer_glyph(struct call *call, struct face *face)
{
	const struct bitfont *font = face->file.pixels;
	uint32_t code;

	return fontfile_check_pixels(&face->file, call->names[0], &call->err) &&
		path_code(call, &code) && bitglyph_need(font, code, &call->err) &&
		reply_json(call, 200, bitglyph_write(font, bitfont_find(font, code)));
}

bool handle_glyph_get(struct call *call)
{
	return with_face(call, answer_glyph);
}

/* A DELETE has no body. */
bool handle_glyph_change(struct call *call)
{
	json_t *saved = NULL;
	uint32_t code;
	bool created;

	return path_code(call, &code) &&
		font_edit_glyph(call->api->control, call->names[0], code, call->body, &saved,
			&created, &call->err) &&
		(saved ? reply_json(call, created ? 201 : 200, saved) : reply_nothing(call));
}

/* A parameter that has two values, the first of which is the default. */
static bool query_either(
	struct call *call, const char *name, const char *usual, const char *other, bool *is_other)
{
	const char *value = call_query(call, name);

	*is_other = value && strcmp(value, other) == 0;
	return !value || *is_other || strcmp(value, usual) == 0 ||
		call_refuse_query(call, ERROR_NOT_A_CHOICE, name, "%s is \"%.40s\". Use %s or %s.",
			name, value, usual, other) ||
		error_add_texts(&call->err, "choices", (const char *const[]){ usual, other, NULL });
}

static bool query_packing(struct call *call, struct packing *packing)
{
	return query_either(call, "by", "rows", "columns", &packing->by_columns) &&
		query_either(call, "first_bit", "msb", "lsb", &packing->lsb_first) &&
		query_either(call, "pad", "end", "start", &packing->pad_start) &&
		query_either(call, "bytes", "forward", "reversed", &packing->reversed) &&
		query_either(call, "lit", "1", "0", &packing->inverted);
}

static bool query_order(struct call *call, struct table_order *order)
{
	int64_t width = 0, height = 0;
	bool ok = query_packing(call, &order->packing) &&
		call_query_int(call, "width", 1, IMAGE_MAX_SIDE, &width) &&
		call_query_int(call, "size", 4, FONT_MAX_SIDE, &height) &&
		query_range(call, &order->first, &order->last);

	order->width = width;
	order->height = height;
	order->text = call_query(call, "text");
	if (ok && order->text && (call_query(call, "from") || call_query(call, "to")))
		return call_refuse_query(call, ERROR_INCOMPATIBLE, "text",
			       "text asks for one picture, and from and to for many. Give only one or the other.") ||
			error_add_text(&call->err, "with", "from");
	return ok;
}

static void add_number(struct call *call, const char *header, size_t number)
{
	char *text = xasprintf("%zu", number);

	exchange_add_header(call->exchange, header, text);
	free(text);
}

/* Takes the table's data, and its source. Without a source, it gives the bytes. */
static bool reply_table(struct call *call, struct byte_table *table, char *source)
{
	exchange_respond(call->exchange, 200,
		source ? "text/plain; charset=utf-8" : "application/octet-stream",
		source ? (struct bytes){ (uint8_t *)source, strlen(source) }
		       : (struct bytes){ table->data, table->count * table->size });
	add_number(call, "Table-Width", table->width);
	add_number(call, "Table-Height", table->height);
	free(source);
	free(table->data);
	return true;
}

static bool answer_table(struct call *call, struct face *face)
{
	struct table_order order = { call->snapshot->render->fonts, face, .first = ' ',
		.last = '~' };
	struct byte_table table;
	bool raw;

	return query_either(call, "format", "c", "raw", &raw) && query_order(call, &order) &&
		byte_table_make(&table, &order, &call->err) &&
		reply_table(call, &table,
			raw ? NULL : byte_table_source(&table, &order, call->names[0]));
}

bool handle_font_table(struct call *call)
{
	return with_face(call, answer_table);
}

static bool answer_bitmap(struct call *call, const struct item *item)
{
	struct packing packing;
	struct byte_table table;
	bool raw;

	if (item->type != ITEM_BITMAP)
		return error_set_at(&call->err, ERROR_NOT_A_CHOICE, "/type",
			       "type is not \"bitmap\". For text, use /fonts/{name}/table?text=.") ||
			error_add_json(&call->err, "choices", "[\"bitmap\"]");
	if (!query_either(call, "format", "c", "raw", &raw) || !query_packing(call, &packing))
		return false;
	byte_table_of_bitmap(&table, &item->bitmap, packing);
	return reply_table(call, &table, raw ? NULL : byte_table_bitmap_source(&table, packing));
}

bool handle_bitmap_table(struct call *call)
{
	/* An item's parts belong to a playlist, so it is lent an empty one. */
	json_t *empty = json_pack("{s[]}", "items");
	struct resource *owner = resource_create(KIND_PLAYLIST, "bitmap", empty, &call->err);
	struct reader reader = { owner, "bitmap", &call->err };
	struct item item = { 0 };
	bool ok = owner && shape_read(&reader, &item_shape, call->body, &item) &&
		answer_bitmap(call, &item);

	resource_release(owner);
	json_decref(empty);
	return ok;
}
