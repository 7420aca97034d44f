// Dates on a wall's clock, which have no zone. They are read as UTC, where no hour is skipped.
import { LOCALE } from "./format";

const asDate = (local: string) => new Date(`${local.slice(0, 10)}T00:00Z`);
const format = (options: Intl.DateTimeFormatOptions) =>
	new Intl.DateTimeFormat(LOCALE, { ...options, timeZone: "UTC" });

function formatter(options: Intl.DateTimeFormatOptions) {
	const made = format(options);

	return (local: string) => made.format(asDate(local));
}

export const dayAndMonth = formatter({ day: "numeric", month: "long" });
export const longDate = formatter({ dateStyle: "long" });
export const shortDate = formatter({
	weekday: "short",
	day: "numeric",
	month: "short",
	year: "numeric",
});
export const monthAndYear = formatter({ month: "long", year: "numeric" });
export const dateRange = (first: string, last: string) =>
	format({ dateStyle: "medium" }).formatRange(asDate(first), asDate(last));
export const clockTime = (local: string) => local.slice(11, 16);

/** Monday is 0, as 1 January 2024 was one. */
export const weekdayName = (index: number, weekday: "long" | "short" = "long") =>
	format({ weekday }).format(Date.UTC(2024, 0, 1 + index));
export const monthName = (month: number) =>
	format({ month: "long" }).format(Date.UTC(2024, month - 1));

export const listed = (words: string[]) => new Intl.ListFormat(LOCALE).format(words);
