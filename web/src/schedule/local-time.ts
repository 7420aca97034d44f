// Arithmetic on a wall's clock, whose times look like 2027-03-27T22:00. It is done in UTC, so that
// the browser's zone and its clock changes have no say.

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const dayOf = (local: string) => local.slice(0, 10);
export const toMs = (local: string) => Date.parse(local.includes("T") ? `${local}Z` : local);
export const toLocal = (ms: number | Date) =>
	new Date(ms).toISOString().slice(0, 19).replace(/:00$/, "");

export const addMs = (local: string, ms: number) => toLocal(toMs(local) + ms);
export const addDays = (local: string, days: number) => dayOf(addMs(local, days * DAY_MS));
export const daysBetween = (from: string, to: string) =>
	(toMs(dayOf(to)) - toMs(dayOf(from))) / DAY_MS;

/** Monday is 0. */
export const weekdayOf = (local: string) => (new Date(dayOf(local)).getUTCDay() + 6) % 7;

/** The first day of the month that is `months` after this day's. */
export function monthStart(local: string, months = 0) {
	const date = new Date(dayOf(local));

	return dayOf(toLocal(date.setUTCMonth(date.getUTCMonth() + months, 1)));
}

export interface Range {
	start: string;
	end: string;
}
