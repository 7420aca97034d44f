/* Files in and out of a real server: imported messages, and media. */
#include <stdlib.h>

#include "server/media/png.h"
#include "tests/system/client.h"

static const struct reply *import(const char *query, struct bytes file)
{
	return request_bytes("POST", query, file);
}

static void an_import_creates_then_appends_or_changes_nothing(void **state)
{
	rig_start();

	const struct reply *reply = import("/playlists/day/import",
		(struct bytes)BYTES("Text;Seconds;Notes\r\n\xbb\xd4\xb4;2,5;x\r\n"));

	assert_int_equal(reply->status, 201);
	assert_json_has(reply->json,
		"{'imported':1,'total':1,'charset':'windows-874','charset_guessed':true,"
		"'format':'csv','separator':';','header_line':1,'ignored_columns':['Notes']}");

	reply = import("/playlists/day/import?charset=windows-1256",
		(struct bytes)BYTES("\xd3\xe1\xc7\xe3, you"));
	assert_int_equal(reply->status, 200);
	assert_json_has(reply->json, "{'total':2,'charset_guessed':false,'format':'lines'}");

	reply = import("/playlists/day/import", (struct bytes)BYTES("text,effect\na,left\nb,spin"));
	assert_int_equal(reply->status, 422);
	assert_contains(reply->detail, "Line 3: effect is \"spin\"");

	json_t *items = json_object_get(call("GET", "/playlists/day", NULL), "items");

	assert_int_equal(json_array_size(items), 2);
	assert_json_has(items, "[{'text':'ปิด','duration_ms':2500},{'text':'سلام, you'}]");
}

static void media_gives_its_bytes_back_and_a_thumbnail(void **state)
{
	uint64_t seed = 1;
	struct image *picture = kept(seeded_image(&seed, 320, 80)),
		     *small = kept(image_create(160, 40));
	size_t size;
	uint8_t *png = png_encode(picture, &size);

	rig_start();
	assert_int_equal(
		request_bytes("PUT", "/media/a.html", (struct bytes){ png, size })->status, 201);

	const struct reply *reply = request("GET", "/media/a.html/file", NULL);

	assert_contains(reply->headers, "Content-Type: image/png");
	assert_int_equal(reply->body.size, size);
	assert_memory_equal(reply->body.data, png, size);
	image_scale(small, picture);
	assert_images_equal(get_image("/media/a.html/thumbnail.png"), small);
	assert_int_equal(request("GET", "/media/b/thumbnail.png", NULL)->status, 404);
	free(png);
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(an_import_creates_then_appends_or_changes_nothing);
	TEST(media_gives_its_bytes_back_and_a_thumbnail);
	return tests_run();
}
