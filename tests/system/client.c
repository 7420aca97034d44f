#include "tests/system/client.h"

#include <curl/curl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "proto/os/file.h"
#include "server/media/png.h"

static LIST_OF(void *) allocations;
static json_t *documents;

static void *keep(void *memory)
{
	allocations.at = xrealloc(allocations.at, allocations.count + 1, sizeof memory);
	allocations.at[allocations.count++] = memory;
	return memory;
}

struct image *kept(struct image *image)
{
	return keep(image);
}

void client_clear(void)
{
	while (allocations.count > 0)
		free(allocations.at[--allocations.count]);
	json_array_clear(documents);
}

const char *path_of(const char *format, const char *name)
{
	const char *slot = strstr(format, "%s");
	char *escaped = curl_easy_escape(NULL, name, 0);
	char *path = xasprintf("%.*s%s%s", (int)(slot - format), format, escaped, slot + 2);

	curl_free(escaped);
	return keep(path);
}

static void read_json(struct reply *reply)
{
	reply->json = json_loadb((const char *)reply->body.data, reply->body.size, 0, NULL);
	reply->detail = json_string_value(json_object_get(reply->json, "detail"));
	documents = documents ? documents : json_array();
	json_array_append_new(documents, reply->json);
}

static struct curl_slist *header_list(const char *lines)
{
	struct curl_slist *list = NULL;

	for (char *rest = lines ? keep(xstrdup(lines)) : NULL; rest;)
		list = curl_slist_append(list, strsep(&rest, "\n"));
	return list;
}

const char *reply_header(const struct reply *reply, const char *name)
{
	const char *line = strcasestr(reply->headers, text_of("\n%s: ", name));

	if (!line)
		fail_now("There is no %s in %s", name, reply->headers);
	line += strlen(name) + 3;
	return text_of("%.*s", (int)strcspn(line, "\r"), line);
}

const char *text_of(const char *format, ...)
{
	char text[4096];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof text, format, args);
	va_end(args);
	return keep(xstrdup(text));
}

const struct reply *request_with(
	const char *header, const char *method, const char *path, const char *json)
{
	char *text = json ? keep(requote(json)) : NULL;

	return fetch(method, text_of("/api/v1%s", path), header,
		(struct bytes){ (uint8_t *)text, text ? strlen(text) : 0 });
}

const struct reply *fetch(
	const char *method, const char *path, const char *header, struct bytes body)
{
	struct reply *reply = keep(xcalloc(1, sizeof *reply));
	struct curl_slist *headers = header_list(header);
	char *content;
	size_t header_size;
	FILE *content_file = open_memstream(&content, &reply->body.size);
	FILE *header_file = open_memstream(&reply->headers, &header_size);
	CURL *curl = curl_easy_init();

	curl_easy_setopt(curl, CURLOPT_URL,
		(char *)keep(
			xasprintf("%s://%s%s", rig.trusted ? "https" : "http", rig.http, path)));
	curl_easy_setopt(curl, CURLOPT_CAINFO, rig.trusted);
	curl_easy_setopt(curl, CURLOPT_PROXY, "");
	curl_easy_setopt(curl, CURLOPT_PATH_AS_IS, 1L);
	curl_easy_setopt(curl, CURLOPT_TIMEOUT, 60L);
	curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, method);
	curl_easy_setopt(curl, CURLOPT_HTTPHEADER, headers);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, content_file);
	curl_easy_setopt(curl, CURLOPT_HEADERDATA, header_file);
	if (body.data) {
		curl_easy_setopt(curl, CURLOPT_POSTFIELDS, body.data);
		curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE, (long)body.size);
	}

	CURLcode result = curl_easy_perform(curl);

	curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &reply->status);
	curl_easy_cleanup(curl);
	curl_slist_free_all(headers);
	fclose(content_file);
	fclose(header_file);
	reply->body.data = keep(content);
	keep(reply->headers);
	if (result != CURLE_OK)
		fail_now("%s %s: %s\n%s", method, path, curl_easy_strerror(result),
			child_output(&rig.server));
	read_json(reply);
	return reply;
}

const struct reply *request_bytes(const char *method, const char *path, struct bytes body)
{
	return fetch(method, keep(xasprintf("/api/v1%s", path)),
		keep(xasprintf("Authorization: Bearer %s", rig.token)), body);
}

const struct reply *request(const char *method, const char *path, const char *json)
{
	return request_with(text_of("Authorization: Bearer %s", rig.token), method, path, json);
}

static const struct reply *accepted(const struct reply *reply, const char *path)
{
	if (reply->status / 100 != 2)
		fail_now("%s gave %ld: %s", path, reply->status, (const char *)reply->body.data);
	return reply;
}

json_t *call(const char *method, const char *path, const char *json)
{
	return accepted(request(method, path, json), path)->json;
}

static json_t *upload(const char *name, struct bytes bytes)
{
	return accepted(request_bytes("PUT", path_of("/media/%s", name), bytes), name)->json;
}

json_t *upload_image(const char *name, const struct image *image)
{
	struct bytes png;

	png.data = keep(png_encode(image, &png.size));
	return upload(name, png);
}

json_t *upload_file(const char *name, const char *path)
{
	struct bytes content;
	struct error err;

	content.data = keep(file_read(path, 64 << 20, &content.size, &err));
	assert_ok(content.data, &err);
	return upload(name, content);
}

int64_t get_number(const char *path, const char *field)
{
	json_t *value = json_object_get(call("GET", path, NULL), field);

	assert_true(json_is_integer(value));
	return json_integer_value(value);
}

const struct image *get_image(const char *path)
{
	struct error err;
	struct image *image = png_decode(accepted(request("GET", path, NULL), path)->body, &err);

	assert_ok(image, &err);
	return kept(image);
}

void await_json(const char *path, const char *want)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;
	json_t *wanted = json_from(want), *got;

	while (!json_has(got = request("GET", path, NULL)->json, wanted) &&
		clock_monotonic_ns() < deadline_ns)
		keep_waiting(INT64_MAX, path);
	json_decref(wanted);
	assert_json_has(got, want);
}

void await_image(const char *path, const struct image *want, int tolerance)
{
	int64_t deadline_ns = clock_monotonic_ns() + PATIENCE_NS;
	const struct image *got;

	while (image_distance(got = get_image(path), want) > tolerance &&
		clock_monotonic_ns() < deadline_ns)
		keep_waiting(INT64_MAX, path);
	assert_images_near(got, want, tolerance);
}

void await_color(const char *path, uint32_t color)
{
	struct image *want = kept(image_clone(get_image(path)));

	image_fill(want, (struct rgb){ color >> 16, color >> 8 & 0xff, color & 0xff });
	await_image(path, want, 1);
}
