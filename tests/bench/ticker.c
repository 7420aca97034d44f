/* What a frame of a 10,000-character ticker costs, against one of 200 characters. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "proto/base/text.h"
#include "proto/os/clock.h"
#include "server/render/program.h"
#include "server/text/fonts.h"
#include "tests/support/show.h"
#include "tests/support/test.h"

#define SHORT_CHARACTERS 200
#define LONG_CHARACTERS 10000
#define FRAMES 1000
#define FPS 60
#define ROUNDS 25
#define LATIN "The 9:40 to Chiang Mai is late. "
#define THAI "สวัสดีครับ ที่นี่ ผู้ใหญ่ "

static struct render_context render;

static const struct ticker {
	const char *name, *phrase, *ending;
	int width, height;
} tickers[] = {
	{ "Latin on 128x16", LATIN, "", 128, 16 },
	{ "Thai on 128x16", THAI, "", 128, 16 },
	{ "Persian on 128x16", "تابلو روان سلام ۱۲۳ ABC ", "", 128, 16 },
	{ "Thai with a variable on 128x16", THAI, "{{queue}}", 128, 16 },
	{ "Latin on 1024x128", LATIN, "", 1024, 128 },
};

static int64_t thread_cpu_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec * NS_PER_S + now.tv_nsec;
}

static struct program *program_of(const struct ticker *ticker, struct show *show, size_t characters)
{
	size_t repeats = characters / text_length(ticker->phrase) + 1;
	char *text = xcalloc(repeats + 1, strlen(ticker->phrase)), *end = text;

	while (repeats-- > 0)
		end = stpcpy(end, ticker->phrase);

	char *document =
		xasprintf("{'items': [{'type': 'text', 'effect': 'left', 'text': '%s%s'}]}", text,
			ticker->ending);
	struct program *program = program_create(show_add(show, KIND_PLAYLIST, "p", document),
		&(struct render_target){ &render, show, ticker->width, ticker->height, FPS });

	free(document);
	free(text);
	return program;
}

/* Over a run of frames well into the pass, where text fills the canvas. */
static double frame_us(const struct program *program, const struct show *show, struct image *canvas)
{
	int64_t pass_us = program_loop(program).ends_us[0], began_ns = thread_cpu_ns();

	for (int i = 0; i < FRAMES; i++)
		program_draw(program, canvas, 0,
			&(struct paint){ .show = show,
				.now_us = pass_us / 4 + i * US_PER_S / FPS,
				.next_us = INT64_MAX });
	return (double)(thread_cpu_ns() - began_ns) / NS_PER_US / FRAMES;
}

static void measure(void **state)
{
	const struct ticker *ticker = *state;
	struct image *canvas = image_create(ticker->width, ticker->height);
	struct show *show = show_draft(NULL);
	double short_us = 1e9, long_us = 1e9;

	show_add(show, KIND_VARIABLE, "queue", "{'value': '42'}");

	struct program *brief = program_of(ticker, show, SHORT_CHARACTERS);
	int64_t began_ns = thread_cpu_ns();
	struct program *lengthy = program_of(ticker, show, LONG_CHARACTERS);
	double prepare_ms = (double)(thread_cpu_ns() - began_ns) / NS_PER_MS;

	for (int round = 0; round < ROUNDS; round++) {
		double a = frame_us(brief, show, canvas), b = frame_us(lengthy, show, canvas);

		short_us = MIN(short_us, a);
		long_us = MIN(long_us, b);
	}
	printf("%s: %.2f us a frame against %.2f, a ratio of %.2f; laid out once in %.1f ms\n",
		ticker->name, long_us, short_us, long_us / short_us, prepare_ms);
	program_release(brief);
	program_release(lengthy);
	show_destroy(show);
	image_destroy(canvas);
}

int main(void)
{
	struct error err;

	render.fonts = fonts_create(&err);
	assert_ok(render.fonts, &err);
	TEST_ROWS(measure, tickers);

	int status = tests_run();

	fonts_destroy(render.fonts);
	return status;
}
