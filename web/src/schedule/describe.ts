// Schedules in plain words.
import type { Beaten, Schedule } from "../api/schema";
import { strings } from "../strings";
import { dayAndMonth, longDate, monthName, weekdayName } from "../strings/calendar";
import type { Edge, Edges } from "./edge";
import { daysBetween, weekdayOf } from "./local-time";
import { DAY_CODES, lastDay, type Parts, partsOf, picksTimes } from "./repeat";

const words = strings.schedule;
const SPOKEN = /^(FREQ|INTERVAL|UNTIL|COUNT|WKST|BYDAY|BYMONTHDAY|BYMONTH|BYHOUR)$/;

const items = (part?: string) => part?.split(",") ?? [];
const inOrder = (days?: string) => DAY_CODES.filter((code) => items(days).includes(code)).join();

function dayWords(code: string) {
	const name = weekdayName(DAY_CODES.indexOf(code.slice(-2)));

	return code.length > 2 ? words.rule.nthWeekday(Number.parseInt(code, 10), name) : name;
}

/** The days that a rule picks by name or number. */
export const pickedDays = ({ BYDAY, BYMONTHDAY }: Parts) => [
	...items(BYDAY).map(dayWords),
	...items(BYMONTHDAY).map((day) => words.rule.nthDay(Number(day))),
];

/** The day that a rule takes from its start, when it picks none. */
function impliedDays({ FREQ, BYMONTH, BYYEARDAY, BYWEEKNO }: Parts, day: string) {
	if (BYYEARDAY || BYWEEKNO) return [];
	if (FREQ === "WEEKLY") return [weekdayName(weekdayOf(day))];
	if (FREQ === "YEARLY" && !BYMONTH) return [dayAndMonth(day)];
	return FREQ === "MONTHLY" || FREQ === "YEARLY" ? [words.rule.nthDay(Number(day.slice(8)))] : [];
}

/** Outlook writes "the last weekday" as a place among the days that it picks. */
function placedDays({ BYSETPOS, BYDAY = "", ...parts }: Parts) {
	const codes = items(BYDAY);
	const name = codes.length === 1 ? dayWords(BYDAY) : words.rule.daySets[inOrder(BYDAY)];
	const alone =
		parts.FREQ === "MONTHLY" || (parts.FREQ === "YEARLY" && items(parts.BYMONTH).length === 1);

	if (!BYSETPOS || !name || !alone || parts.BYMONTHDAY || picksTimes(parts) || /\d/.test(BYDAY))
		return null;
	return items(BYSETPOS).map((place) => words.rule.nthWeekday(Number(place), name));
}

function rhythm(parts: Parts, day: string) {
	const { FREQ = "", INTERVAL = "1", BYDAY } = parts;
	const picked = placedDays(parts) ?? pickedDays(parts);
	const days = picked.length ? picked : impliedDays(parts, day);
	const codes = inOrder(BYDAY);

	if (INTERVAL === "1" && (FREQ === "WEEKLY" || (FREQ === "DAILY" && BYDAY))) {
		if (codes === "MO,TU,WE,TH,FR") return words.rule.weekdays;
		return codes === "SA,SU" ? words.rule.weekends : words.rule.everyWeekday(days);
	}
	return (
		words.rule.every(Number(INTERVAL), words.rule.units[FREQ] ?? FREQ) +
		(days.length ? words.rule.on(days) : "")
	);
}

/** Where and when a reader is: the wall's zone, and its date. */
export interface Here {
	zone: string;
	today: string;
}

export function describeRule(rule: string | null, start: Edge, { zone, today }: Here) {
	if (!rule) return words.rule.once;

	const parts = partsOf(rule);
	const last = parts.UNTIL && lastDay(parts.UNTIL, start, zone);
	const unspoken = Object.keys(parts).filter((key) => !SPOKEN.test(key));
	const date = last?.startsWith(today.slice(0, 4)) ? dayAndMonth : longDate;

	return [
		rhythm(parts, start.day),
		parts.BYMONTH && words.rule.inMonths(items(parts.BYMONTH).map(Number).map(monthName)),
		parts.BYHOUR && words.rule.inHours(items(parts.BYHOUR)),
		last && words.rule.until(date(last)),
		parts.COUNT && words.rule.times(Number(parts.COUNT)),
		unspoken.length > (placedDays(parts) ? 1 : 0) ? words.rule.narrowed : "",
	].join("");
}

const describeEdge = ({ anchor, time, offset }: Edge) =>
	anchor === "clock" ? time : words.all.sun(words.editor.anchors[anchor], offset ?? 0);

export function describeHours({ start, end }: Edges) {
	const days = daysBetween(start.day, end.day);
	const [from, to] = [describeEdge(start), describeEdge(end)];
	const span =
		start.anchor === "clock" && end.anchor === "clock" ? words.calendar.span : words.all.sunSpan;

	if (days === 1 && from === "00:00" && to === from) return words.calendar.allDay;
	return span(from, to) + (days > 0 ? words.all.daysLater(days) : "");
}

export type Effect = Pick<Schedule, "playlist" | "brightness" | "off">;

export const describeEffect = ({ playlist, brightness, off }: Effect) =>
	off ? words.off : (playlist ?? words.dimmed(brightness ?? 0));

export const describeWin = ({ by, schedule, lost_on }: Beaten) =>
	words.preview.wins(by, schedule, words.preview.because[lost_on]);
