#include "tests/bench/viewer.h"

#include <curl/curl.h>
#include <stdlib.h>

#include "tests/bench/usage.h"
#include "tests/system/rig.h"

static size_t count_bytes(char *data, size_t size, size_t count, void *context)
{
	struct viewer *viewer = context;

	viewer->bytes += count;
	return viewer->closing ? 0 : count;
}

static void *view(void *context)
{
	struct viewer *viewer = context;
	char *url = xasprintf("http://%s/api/v1%s", rig.http, viewer->path);
	CURL *curl = curl_easy_init();

	curl_easy_setopt(curl, CURLOPT_URL, url);
	curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
	curl_easy_setopt(curl, CURLOPT_FAILONERROR, 1L);
	curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
	curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, rig.token);
	curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, count_bytes);
	curl_easy_setopt(curl, CURLOPT_WRITEDATA, viewer);
	if (viewer->body)
		curl_easy_setopt(curl, CURLOPT_POSTFIELDS, viewer->body);
	while (!viewer->closing) {
		int64_t began_ns = clock_monotonic_ns();

		if (curl_easy_perform(curl) == CURLE_OK)
			viewer->answers++;
		else if (!viewer->closing)
			viewer->failures++;
		pause_s(viewer->gap_s - seconds_since(began_ns));
	}
	curl_easy_cleanup(curl);
	free(url);
	return NULL;
}

void viewer_start(struct viewer *viewer)
{
	viewer->thread = xthread("viewer", view, viewer);
	viewer->running = true;
}

void viewer_stop(struct viewer *viewer)
{
	if (!viewer->running)
		return;
	viewer->closing = true;
	pthread_join(viewer->thread, NULL);
	viewer->running = false;
}
