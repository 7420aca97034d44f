// The days that a report covers, which start and end by a wall's clock.
import { Temporal } from "temporal-polyfill";
import type { strings } from "../strings";

export type Period = keyof typeof strings.reports.filters.periods;

/** Both are included. An empty one leaves that end open. */
export interface Days {
	first: string;
	last: string;
}

export function daysOf(period: Exclude<Period, "chosen">, zone: string): Days {
	const today = Temporal.Now.plainDateISO(zone);
	const yesterday = today.subtract({ days: 1 });
	const month = today.with({ day: 1 });
	const [first, last] = {
		today: [today, today],
		yesterday: [yesterday, yesterday],
		week: [today.subtract({ days: 6 }), today],
		month: [month, today],
		lastMonth: [month.subtract({ months: 1 }), month.subtract({ days: 1 })],
	}[period];

	return { first: `${first}`, last: `${last}` };
}

/** A year passes through 0002 as it is typed, and may run to six digits. */
export const isDay = (text: string) => /^(19[7-9]|2\d\d)\d-/.test(text);

export function instantsOf({ first, last }: Days, zone: string) {
	const midnight = (day: string, days: number) =>
		isDay(day)
			? Temporal.PlainDate.from(day).add({ days }).toZonedDateTime(zone).toInstant().toString()
			: null;

	return { from: midnight(first, 0), to: midnight(last, 1) };
}
