// RFC 5545 rules, to and from what the form can say. Only the server expands them.
import { Temporal } from "temporal-polyfill";
import type { Edge } from "./edge";
import { addDays, dayOf, weekdayOf } from "./local-time";

export const DAY_CODES = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
export const WEEKDAYS = [0, 1, 2, 3, 4];

export interface Repeat {
	/** "kept" is a rule that the other fields cannot express. */
	pattern: "once" | "daily" | "weekdays" | "weekly" | "monthly" | "yearly" | "kept";
	every: number | null;
	/** Monday is 0. */
	days: number[];
	monthDay: keyof ReturnType<typeof monthDays>;
	stops: "never" | "until" | "count";
	until: string;
	count: number | null;
}

export type Parts = Partial<Record<string, string>>;

export const partsOf = (rule: string): Parts =>
	Object.fromEntries(
		rule
			.toUpperCase()
			.replace(/^RRULE:/, "")
			.split(";")
			.filter(Boolean)
			.map((part) => part.split("=")),
	);

export const picksTimes = ({ BYHOUR, BYMINUTE, BYSECOND }: Parts) =>
	!!(BYHOUR ?? BYMINUTE ?? BYSECOND);
export const isWithinDay = ({ FREQ = "" }: Parts) => /HOURLY|MINUTELY|SECONDLY/.test(FREQ);

/** The ways to name a day in every month, as the parts of a rule. */
export function monthDays(day: string) {
	const date = Number(day.slice(8));
	const weekday = DAY_CODES[weekdayOf(day)];

	return {
		date: `BYMONTHDAY=${date}`,
		nth: `BYDAY=${Math.ceil(date / 7)}${weekday}`,
		last: `BYDAY=-1${weekday}`,
		lastDay: "BYMONTHDAY=-1",
	};
}

/** The last day on which an UNTIL lets an occurrence start. */
export function lastDay(until: string, start: Edge, zone: string) {
	const local = until.endsWith("Z")
		? Temporal.Instant.from(until).toZonedDateTimeISO(zone).toPlainDateTime().toString()
		: Temporal.PlainDateTime.from(until).toString();

	return until.includes("T") && local.slice(11) < start.time ? addDays(local, -1) : dayOf(local);
}

function readPattern(parts: Parts, day: string): Partial<Repeat> | undefined {
	const { FREQ, INTERVAL = "1", UNTIL: _until, COUNT: _count, WKST = "MO", ...by } = parts;
	const picks = Object.entries(by)
		.map((part) => part.join("="))
		.join(";");

	if (FREQ === "DAILY" && !picks) return { pattern: "daily" };
	if (FREQ === "YEARLY" && !picks) return { pattern: "yearly" };
	if (FREQ === "MONTHLY") {
		const ways = monthDays(day);
		const monthDay = (Object.keys(ways) as Repeat["monthDay"][]).find(
			(way) => ways[way] === (picks || ways.date),
		);

		return monthDay && { pattern: "monthly", monthDay };
	}

	const weekly = FREQ === "WEEKLY" || (FREQ === "DAILY" && INTERVAL === "1");
	const days = by.BYDAY?.split(",").map((code) => DAY_CODES.indexOf(code)) ?? [weekdayOf(day)];
	const weekStartMatters = WKST !== "MO" && INTERVAL !== "1" && days.length > 1;

	if (!weekly || weekStartMatters || !/^(BYDAY=[A-Z,]+)?$/.test(picks)) return undefined;
	days.sort();
	return { pattern: `${days}` === `${WEEKDAYS}` && INTERVAL === "1" ? "weekdays" : "weekly", days };
}

export function readRepeat(rule: string | null, start: Edge, zone: string): Repeat {
	const parts = partsOf(rule ?? "");

	return {
		pattern: rule ? "kept" : "once",
		every: Number(parts.INTERVAL ?? 1),
		days: [weekdayOf(start.day)],
		monthDay: "date",
		stops: parts.UNTIL ? "until" : parts.COUNT ? "count" : "never",
		until: parts.UNTIL ? lastDay(parts.UNTIL, start, zone) : "",
		count: Number(parts.COUNT ?? 10),
		...readPattern(parts, start.day),
	};
}

export function writeRepeat(repeat: Repeat, day: string, kept: string | null): string | null {
	const { pattern, every, stops, until, count } = repeat;
	const weekly = (days: number[]) => `WEEKLY;BYDAY=${days.map((index) => DAY_CODES[index])}`;

	if (pattern === "once") return null;
	if (pattern === "kept") return kept;

	const frequency = {
		daily: "DAILY",
		weekdays: weekly(WEEKDAYS),
		weekly: weekly(repeat.days),
		monthly: `MONTHLY;${monthDays(day)[repeat.monthDay]}`,
		yearly: "YEARLY",
	}[pattern];

	return [
		`FREQ=${frequency}`,
		pattern !== "weekdays" && every && every > 1 && `INTERVAL=${every}`,
		stops === "until" && until && `UNTIL=${until.replaceAll("-", "")}`,
		stops === "count" && count && `COUNT=${count}`,
	]
		.filter(Boolean)
		.join(";");
}
