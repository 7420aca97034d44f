// What the calendar draws, from the server's occurrences and its verdict on them.
import type { Occurrence, Schedule, Span } from "../api/schema";
import { strings } from "../strings";
import { describeEffect, type Effect } from "./describe";
import { addMs, dayOf, MINUTE_MS, type Range, toMs } from "./local-time";

/** More of one schedule in a day than this are drawn as one block. */
const CROWD = 12;
const SHORTEST_GAP_MS = 15 * MINUTE_MS;
const HUES = [250, 150, 25, 305, 195, 85, 345, 120, 275, 55];
const words = strings.schedule.calendar;

export interface Entry extends Range {
	/** The first, if it stands for several. */
	occurrence: Occurrence;
	count: number;
	repeats: boolean;
	/** Who wins over it, in words. */
	note?: string;
	/** When it first loses. */
	lostAt?: string;
	hidden: boolean;
}

export interface Gap extends Range {
	title: string;
}

export function colorOf({ playlist, off }: Pick<Effect, "playlist" | "off">, playlists: string[]) {
	if (off) return "var(--text)";
	if (!playlist) return "var(--accent)";
	return `oklch(62% 0.15 ${HUES[Math.max(playlists.indexOf(playlist), 0) % HUES.length]})`;
}

/** When the clocks go back, a stretch can end at an earlier time than it starts. */
const rangeOf = (start: string, end: string): Range => ({
	start,
	end: end > start ? end : addMs(start, MINUTE_MS),
});

function contest(occurrence: Occurrence, spans: Span[], schedules: Map<string, Schedule>) {
	const [from, to] = [Date.parse(occurrence.start), Date.parse(occurrence.end)];
	const winnerOf = (span: Span) =>
		occurrence.playlist || occurrence.off
			? span.schedule
			: (span.brightness_schedule ?? span.schedule);
	const during = spans.filter(({ start, end }) => Date.parse(start) < to && Date.parse(end) > from);
	const lost = during.filter((span) => winnerOf(span) && winnerOf(span) !== occurrence.schedule);
	const winners = lost.flatMap((span) => schedules.get(winnerOf(span) ?? "") ?? []);
	const hidden = lost.length > 0 && lost.length === during.length;

	if (!lost[0]) return { hidden };
	return {
		hidden,
		note: (hidden ? words.beaten : words.interrupted)([...new Set(winners.map(describeEffect))]),
		lostAt: new Date(Math.max(from, Date.parse(lost[0].start))).toISOString(),
	};
}

export function entriesOf(occurrences: Occurrence[], spans: Span[], list: Schedule[]): Entry[] {
	const schedules = new Map(list.map((schedule) => [schedule.name, schedule]));
	const days = new Map<string, [Occurrence, ...Occurrence[]]>();
	const entry = (occurrence: Occurrence, last = occurrence, count = 1): Entry => ({
		...rangeOf(occurrence.local_start, last.local_end),
		...(count === 1 ? contest(occurrence, spans, schedules) : { hidden: false }),
		occurrence,
		count,
		repeats: !!schedules.get(occurrence.schedule)?.repeat,
	});

	for (const occurrence of occurrences) {
		const key = `${dayOf(occurrence.local_start)}${occurrence.schedule}`;

		if (!days.get(key)?.push(occurrence)) days.set(key, [occurrence]);
	}
	return [...days.values()].flatMap((day) =>
		day.length > CROWD ? entry(day[0], day.at(-1), day.length) : day.map((one) => entry(one)),
	);
}

/** The stretches that no schedule fills. A change of brightness does not part them. */
export function gapsOf(spans: Span[]): Gap[] {
	const gaps: Gap[] = [];

	for (const { schedule, playlist, local_start: start, local_end: end } of spans) {
		const last = gaps.at(-1);

		if (schedule) continue;
		if (last?.end === start) last.end = end;
		else gaps.push({ start, end, title: playlist ? words.gap(playlist) : words.dark });
	}
	return gaps.filter(({ start, end }) => toMs(end) - toMs(start) >= SHORTEST_GAP_MS);
}
