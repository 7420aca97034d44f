/* 10,000 schedules on one wall, of which half have repeated since 2000. */
#include <libical/ical.h>
#include <stdio.h>
#include <stdlib.h>

#include "server/import/ical_time.h"
#include "server/time/instant.h"
#include "tests/bench/measure.h"
#include "tests/system/client.h"

#define SCHEDULES 10000
#define MONTH_US (31 * US_PER_DAY)
#define PLAY_NS (10 * NS_PER_S)

static const char *const rules[] = { "FREQ=DAILY", "FREQ=WEEKLY;BYDAY=MO,WE,FR",
	"FREQ=DAILY;INTERVAL=3", "FREQ=MONTHLY;BYDAY=2TU", "FREQ=YEARLY" };

struct plan {
	int64_t start_us, end_us;
	const char *rule; /* or NULL */
	int priority;
};

static struct plan plan_of(int index, int64_t now_us)
{
	uint64_t seed = (uint64_t)index + 1;
	bool repeats = index % 2;
	int64_t day = repeats ? date_to_day((struct date){ 2000, 1, seeded_between(&seed, 1, 365) })
			      : now_us / US_PER_DAY + seeded_between(&seed, 0, 30);
	int64_t start_us = day * US_PER_DAY + seeded_between(&seed, 0, 1439) * US_PER_MINUTE;

	return (struct plan){ start_us, start_us + seeded_between(&seed, 1, 60) * US_PER_MINUTE,
		repeats ? rules[index / 2 % ARRAY_LEN(rules)] : NULL, seeded_between(&seed, 0, 9) };
}

static void import_plans(int64_t now_us)
{
	char *text, start[INSTANT_SIZE], end[INSTANT_SIZE];
	size_t size;
	FILE *file = open_memstream(&text, &size);

	fprintf(file, "name,playlist,start,end,repeat,priority\n");
	for (int i = 0; i < SCHEDULES; i++) {
		struct plan plan = plan_of(i, now_us);

		fprintf(file, "s%d,ticker,%s,%s,\"%s\",%d\n", i, local_format(plan.start_us, start),
			local_format(plan.end_us, end), plan.rule ? plan.rule : "", plan.priority);
	}
	fclose(file);
	assert_int_equal(request_bytes("POST", "/schedules/import?wall=w",
				 (struct bytes){ (uint8_t *)text, size })
				 ->status,
		200);
	free(text);
}

/* The baseline only lists the month's local starts, with no zone, winner or JSON. */
static void expand_with_libical(int64_t now_us)
{
	struct icaltimetype end = ical_time_of(now_us + MONTH_US, false), next;

	for (int i = 1; i < SCHEDULES; i += 2) {
		struct plan plan = plan_of(i, now_us);
		icalrecur_iterator *iterator =
			icalrecur_iterator_new(icalrecurrencetype_from_string(plan.rule),
				ical_time_of(plan.start_us, false));

		icalrecur_iterator_set_start(iterator, ical_time_of(now_us, false));
		do
			next = icalrecur_iterator_next(iterator);
		while (next.year && icaltime_compare(next, end) < 0);
		icalrecur_iterator_free(iterator);
	}
}

static void measure_agenda(int64_t now_us, const char *path)
{
	double server_ms = cpu_ms(rig.server.pid);
	size_t spans = json_array_size(json_object_get(call("GET", path, NULL), "items"));

	server_ms = cpu_ms(rig.server.pid) - server_ms;

	double baseline_ms = cpu_ms(0);

	expand_with_libical(now_us);
	baseline_ms = cpu_ms(0) - baseline_ms;
	printf("a month's agenda: %zu spans in %.0f ms of CPU\n", spans, server_ms);
	printf("libical's iterator, expanding only: %.0f ms, %.1f times as long\n", baseline_ms,
		baseline_ms / server_ms);
}

static void measure_frames(const char *label)
{
	int64_t shown = get_number("/nodes/a", "frames_shown");
	int64_t late = get_number("/nodes/a", "frames_late");
	double server_ms = cpu_ms(rig.server.pid);

	nanosleep(&(struct timespec){ .tv_sec = PLAY_NS / NS_PER_S }, NULL);
	server_ms = cpu_ms(rig.server.pid) - server_ms;
	shown = get_number("/nodes/a", "frames_shown") - shown;
	late = get_number("/nodes/a", "frames_late") - late;
	printf("%s: %d frames, %d late, %.3f ms of CPU each\n", label, (int)shown, (int)late,
		server_ms / (double)shown);
}

static void schedules(void **state)
{
	int64_t now_us = clock_calendar_us();
	char to[INSTANT_SIZE];

	rig_start();
	call("PUT", "/playlists/ticker",
		"{'items': [{'type': 'text', 'text': 'Ten thousand schedules, and every frame on time',"
		"'effect': 'left', 'speed': 60}]}");
	call("PUT", "/walls/w",
		"{'fps': 60, 'timezone': 'America/New_York', 'default_playlist': 'ticker',"
		"'panels': [{'node': 'a', 'width': 64, 'height': 32}]}");
	rig_node("a", "hub75:64x32");
	measure_frames("no schedules");
	import_plans(now_us);
	/* The worst case for the frame loop: a new winner every second. */
	for (int i = 0; i < 30; i++) {
		char name[16], text[200], start[INSTANT_SIZE];
		int64_t at_us = now_us + PLAY_NS / NS_PER_US + i * US_PER_S;

		snprintf(name, sizeof name, "beat%d", i);
		snprintf(text, sizeof text,
			"{'wall': 'w', 'brightness': %d, 'timezone': 'UTC', 'start': '%s', 'end': '%s'}",
			50 + i, local_format(at_us, start),
			local_format(at_us + US_PER_MINUTE, to));
		call("PUT", path_of("/schedules/%s", name), text);
	}
	measure_frames("10,000 schedules");
	call("PATCH", "/walls/w", "{'frozen': true}");
	measure_agenda(now_us,
		path_of("/walls/w/agenda?to=%s", instant_format(now_us + MONTH_US, NULL, to)));
}

int main(void)
{
	tests_set_teardown(rig_teardown);
	TEST(schedules);
	return tests_run();
}
