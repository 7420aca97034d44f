// Numbers, times and names inside sentences, in the catalogue's language.

export const LOCALE = "en-GB";

export const number = (value: number, decimals = 0) =>
	value.toLocaleString(LOCALE, { maximumFractionDigits: decimals });

export const count = (n: number, one: string, many = `${one}s`) =>
	`${number(n)} ${n === 1 ? one : many}`;

/** Keeps a right-to-left name from reordering the sentence around it. */
export const isolate = (name: string) => `\u2068${name}\u2069`;
export const quoted = (name: string) => `“${isolate(name)}”`;

export function bytes(size: number) {
	const units = ["B", "kB", "MB", "GB", "TB"];
	const power = Math.min(Math.floor(Math.log10(Math.max(size, 1)) / 3), units.length - 1);

	return `${number(size / 1000 ** power, power ? 1 : 0)} ${units[power]}`;
}

export function duration(ms: number) {
	if (ms < 59_950) return `${number(ms / 1000, 1)} s`;

	const seconds = Math.round(ms / 1000);
	const parts: [number, string][] = [
		[Math.floor(seconds / 3600), "h"],
		[Math.floor(seconds / 60) % 60, "min"],
		[seconds < 3600 ? seconds % 60 : 0, "s"],
	];

	return parts.flatMap(([n, unit]) => (n ? `${number(n)} ${unit}` : [])).join(" ");
}

/** An instant in a wall's time zone, or in the browser's if none is given. */
export const dateTime = (instant: string | number, timeZone?: string) =>
	new Date(instant).toLocaleString(LOCALE, { dateStyle: "medium", timeStyle: "short", timeZone });

export const zoneName = (zone: string) => zone.replaceAll("_", " ");
