#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "tests/system/client.h"

#define UNIFONT_PCF "/usr/share/fonts/X11/misc/unifont.pcf.gz"
#define DEJAVU_TTF "/usr/share/fonts/truetype/dejavu/DejaVuSerif-Bold.ttf"
#define UNIFONT_OTF "/usr/share/fonts/opentype/unifont/unifont.otf"

/* One glyph, a 3×2 step that hangs a row below the baseline. */
#define BDF(eol, registry, encoding, number) \
	"STARTFONT 2.1" eol "FONT t" eol "SIZE 3 72 72" eol "FONTBOUNDINGBOX 3 3 0 -1" eol \
	"STARTPROPERTIES 4" eol "FONT_ASCENT 2" eol "FONT_DESCENT 1" eol \
	"CHARSET_REGISTRY \"" registry "\"" eol "CHARSET_ENCODING \"" encoding "\"" eol \
	"ENDPROPERTIES" eol "CHARS 1" eol "STARTCHAR x" eol "ENCODING " number eol \
	"SWIDTH 1000 0" eol "DWIDTH 4 0" eol "BBX 3 2 0 -1" eol "BITMAP" eol "C0" eol "60" eol \
	"ENDCHAR" eol "ENDFONT"

static void assert_refused(const struct reply *reply, long status, const char *part)
{
	assert_int_equal(reply->status, status);
	assert_contains(reply->detail, part);
}

static json_t *upload_font(const char *path)
{
	struct error err;
	size_t size;
	char *data = file_read(path, 32 << 20, &size, &err);

	assert_ok(data, &err);

	const struct reply *reply =
		request_bytes("PUT", "/fonts/f", (struct bytes){ (uint8_t *)data, size });

	free(data);
	assert_in_range(reply->status, 200, 201);
	return reply->json;
}

static void files_as_people_save_them(void **state)
{
	static const struct {
		struct bytes file;
		const char *path;
	} files[] = {
		{ BYTES(BDF("\n", "ISO10646", "1", "3585") "\n"), "/fonts/f/glyphs/U+0E01" },
		{ BYTES("\xef\xbb\xbf" BDF("\r\n", "ISO10646", "1", "65")), "/fonts/f/glyphs/A" },
		{ BYTES(BDF("\n", "TIS620.2533", "0", "161")), "/fonts/f/glyphs/3585" },
		{ BYTES(BDF("\n", "ISO8859", "5", "176")), "/fonts/f/glyphs/0x410" },
		{ BYTES(BDF("\n", "KOI8", "R", "225")), "/fonts/f/glyphs/0x410" },
	};

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(files); i++) {
		assert_json_has(request_bytes("PUT", "/fonts/f", files[i].file)->json,
			"{'type': 'pixel', 'height': 3, 'ascent': 2, 'glyphs': 1}");
		assert_json_has(call("GET", files[i].path, NULL),
			"{'advance': 4, 'rows': ['...', '##.', '.##']}");
	}
}

static const struct image *frame_of(const char *fields)
{
	char *playlist = xasprintf("{'items': [{'type': 'text', 'effect': 'still', %s}]}", fields);

	call("PUT", "/playlists/p", playlist);
	free(playlist);
	return get_image("/playlists/p/frame.png?wall=w");
}

#define SAMPLE "'text': 'ที่นี่ سلام ABC'"

/* Unifont comes as PCF and as OTF, so one way of reading and shaping checks the other. */
static void every_format_is_drawn(void **state)
{
	rig_start();
	call("PUT", "/walls/w", "{'width': 128, 'height': 16, 'grid': {'columns': 1, 'rows': 1}}");

	const struct image *usual = frame_of(SAMPLE);

	assert_json_has(
		upload_font(UNIFONT_PCF), "{'type': 'pixel', 'format': 'pcf', 'height': 16}");
	assert_images_equal(frame_of("'font': 'f', " SAMPLE), usual);
	assert_json_has(upload_font(DEJAVU_TTF), "{'type': 'outline', 'format': 'ttf'}");
	assert_false(image_equal(frame_of("'font': 'f', " SAMPLE), usual));
	assert_refused(request("GET", "/fonts/f/glyphs/A", NULL), 422, "outlines");
	assert_int_equal(
		request("GET", "/fonts/f/table?format=raw&size=8&width=8", NULL)->body.size,
		95 * 8);
	assert_json_has(upload_font(UNIFONT_OTF), "{'type': 'outline', 'format': 'otf'}");
	assert_images_equal(frame_of("'font': 'f', " SAMPLE), usual);
}

static int table_width(const char *query)
{
	return (int)strtol(reply_header(request("GET", query, NULL), "Table-Width"), NULL, 10);
}

static void outlines_follow_the_size(void **state)
{
	rig_start();
	upload_font(DEJAVU_TTF);
	assert_in_range(table_width("/fonts/f/table?text=HHHH&size=24") * 100 /
			table_width("/fonts/f/table?text=HHHH&size=16"),
		140, 160);
}

static void a_font_that_is_cut_short_is_refused(void **state)
{
	rig_start();
	upload_font(DEJAVU_TTF);

	struct bytes file = request("GET", "/fonts/f/file", NULL)->body;

	file.size -= file.size / 20;
	assert_refused(request_bytes("PUT", "/fonts/f", file), 415, "cut short");
}

static void an_edit_reaches_the_wall_and_lasts(void **state)
{
	const char *block =
		"{'rows': ['#####', '#####', '#####', '#####', '#####', '#####', '#####']}";

	rig_start();
	assert_json_has(call("PUT", "/fonts/f", "{'copy': '5x7'}"), "{'height': 7, 'glyphs': 95}");
	call("PUT", "/playlists/p",
		"{'items': [{'type': 'text', 'text': 'A', 'font': 'f', 'color': 'red'}]}");
	call("PUT", "/walls/w",
		"{'width': 5, 'height': 7, 'grid': {'columns': 1, 'rows': 1}, 'default_playlist': 'p'}");
	assert_int_equal(pixel_at(get_image("/walls/w/canvas.png"), 0, 0), 0);
	assert_int_equal(request("PUT", "/fonts/f/glyphs/A", block)->status, 200);
	await_color("/walls/w/canvas.png", 0xff0000);
	assert_int_equal(request("PUT", "/fonts/f/glyphs/U+1F600", block)->status, 201);
	assert_int_equal(request("DELETE", "/fonts/f/glyphs/B", NULL)->status, 204);
	assert_refused(request("DELETE", "/fonts/f", NULL), 409, "playlist \"p\"");

	rig_stop(&rig.server, SIGKILL);
	rig_start();
	await_color("/walls/w/canvas.png", 0xff0000);
	assert_refused(request("GET", "/fonts/f/glyphs/B", NULL), 404, "U+0042");
	assert_json_has(call("GET", "/fonts", NULL),
		"{'items': [{'name': '5x7'}, {'name': '9x16'}, {'name': 'f'}]}");
	request_bytes("PUT", "/fonts/again", request("GET", "/fonts/f/file", NULL)->body);
	assert_true(json_equal(
		call("GET", "/fonts/again/glyphs", NULL), call("GET", "/fonts/f/glyphs", NULL)));
}

static void tables_come_in_every_packing(void **state)
{
	static const struct {
		const char *path;
		struct bytes want;
	} tables[] = {
		{ "5x7/table?from=A&to=A&pad=start", BYTES("\x04\x0a\x11\x11\x1f\x11\x11") },
		{ "5x7/table?from=0x7F&to=0x7F&width=5", BYTES("\0\0\0\0\0\0\0") },
		{ "5x7/table?text=L", BYTES("\x80\x80\x80\x80\x80\x80\xf8") },
		{ "5x7/table?text=L&first_bit=lsb&lit=0", BYTES("\xfe\xfe\xfe\xfe\xfe\xfe\xe0") },
		{ "5x7/table?text=L&by=columns&first_bit=lsb", BYTES("\x7f\x40\x40\x40\x40") },
		{ "5x7/table?text=-L&by=columns", BYTES("\0\x10\x10\x10\0\0\xfe\2\2\2\2") },
		{ "9x16/table?text=L&width=9&by=columns&first_bit=lsb&bytes=reversed",
			BYTES("\x3f\xfc\x3f\xfc\x30\0\x30\0\x30\0\x30\0\x30\0\0\0\0\0") },
	};

	rig_start();
	for (size_t i = 0; i < ARRAY_LEN(tables); i++) {
		char *path = xasprintf("/fonts/%s&format=raw", tables[i].path);
		struct bytes got = request("GET", path, NULL)->body;

		free(path);
		assert_int_equal(got.size, tables[i].want.size);
		assert_memory_equal(got.data, tables[i].want.data, got.size);
	}
	assert_contains(
		(const char *)request("GET", "/fonts/9x16/table?by=columns", NULL)->body.data,
		"const unsigned char font_9x16[95][18] = {");
	assert_contains(
		(const char *)request("GET", "/fonts/5x7/table?from=0&to=127", NULL)->body.data,
		"font_5x7[128][7]");
}

static void a_bitmap_becomes_a_table(void **state)
{
	const char *bitmap = "{'type': 'bitmap', 'rows': ['bk.', 'กกb'],"
			     " 'palette': {'b': 'blue', 'k': 'black', 'ก': 'lime'}}";

	rig_start();
	assert_contains((const char *)request("POST", "/bitmap/table", bitmap)->body.data,
		"bitmap[2] = {\n\t0x80, 0xE0\n};");

	struct bytes raw =
		request("POST", "/bitmap/table?format=raw&by=columns&first_bit=lsb", bitmap)->body;

	assert_int_equal(raw.size, 3);
	assert_memory_equal(raw.data, "\3\2\2", 3);
	assert_refused(
		request("POST", "/bitmap/table", "{'type': 'clock'}"), 422, "not \"bitmap\"");
	assert_refused(request("POST", "/bitmap/table", "{'type': 'bitmap', 'rows': ['#', '##']}"),
		422, "bitmap.rows[1] has 2 pixels");
}

static void names_stay_text_in_c(void **state)
{
	rig_start();
	call("PUT", path_of("/fonts/%s", "ก a;"), "{'copy': '5x7'}");

	const char *source = (const char *)request(
		"GET", path_of("/fonts/%s/table?text=*/x%0A%5C", "ก a;"), NULL)
				     ->body.data;

	assert_contains(source, "Font \"ก a;\", text \"<U+002A>/x<U+000A><U+005C>\"");
	assert_contains(source, "const unsigned char text_____a_[");
}

static void mistakes_are_explained(void **state)
{
	static const struct {
		const char *method, *path, *body;
		long status;
		const char *detail;
	} mistakes[] = {
		{ "PUT", "/fonts/f", "hello", 415, "BDF, PCF, TTF or OTF" },
		{ "PUT", "/fonts/f", "", 415, "BDF, PCF, TTF or OTF" },
		{ "PUT", "/fonts/f", "STARTFONT 2.1\nFONT t\n", 415, "damaged" },
		{ "PUT", "/fonts/f", "{'copy': 'none'}", 404, "no font \"none\"" },
		{ "PUT", "/fonts/f", "{'height': 2, 'ascent': 3}", 422, "ascent is 3" },
		{ "PUT", "/fonts/5x7", "{'height': 2}", 409, "built in" },
		{ "DELETE", "/fonts/9x16", NULL, 409, "built in" },
		{ "DELETE", "/fonts/5x7/glyphs/A", NULL, 409, "built in" },
		{ "DELETE", "/fonts/f/glyphs/32", NULL, 409, "last glyph" },
		{ "PUT", "/fonts/f/glyphs/A", "{'rows': ['#']}", 422, "2 rows" },
		{ "PUT", "/fonts/f/glyphs/A", "{'rows': ['#', '##']}", 422, "rows[1] is \"##\"" },
		{ "PUT", "/fonts/f/glyphs/A", "{'rows': ['x', '#']}", 422, "# for lit" },
		{ "GET", "/fonts/f/glyphs/5", NULL, 422, "U+0035" },
		{ "GET", "/fonts/f/glyphs/U+D800", NULL, 422, "U+D800" },
		{ "GET", "/fonts/f/table?by=row", NULL, 422, "rows or columns" },
		{ "GET", "/fonts/f/table?from=b&to=a", NULL, 422, "later" },
		{ "GET", "/fonts/f/table?to=0x10FFFF", NULL, 413, "fewer" },
		{ "PUT", "/playlists/p", "{'items': [{'type': 'text', 'text': 'a', 'font': 'g'}]}",
			422, "items[0].font is \"g\"" },
	};

	rig_start();
	call("PUT", "/fonts/f", "{'height': 2}");
	for (size_t i = 0; i < ARRAY_LEN(mistakes); i++)
		assert_refused(request(mistakes[i].method, mistakes[i].path, mistakes[i].body),
			mistakes[i].status, mistakes[i].detail);
	assert_json_has(call("GET", "/fonts/f", NULL), "{'height': 2, 'glyphs': 1}");
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(files_as_people_save_them);
	TEST(every_format_is_drawn);
	TEST(outlines_follow_the_size);
	TEST(a_font_that_is_cut_short_is_refused);
	TEST(an_edit_reaches_the_wall_and_lasts);
	TEST(tables_come_in_every_packing);
	TEST(a_bitmap_becomes_a_table);
	TEST(names_stay_text_in_c);
	TEST(mistakes_are_explained);
	return tests_run();
}
