// What a server says of the show, and how one such account falls short of another.
import { createHash } from "node:crypto";
import { MADE } from "./show.js";
import { bytesAt } from "./stage.js";

const SOON_AFTER = new Date(Date.parse(MADE) + 1_800_000).toISOString();
const WEEK = "from=2027-03-01&to=2027-03-08";

const WHOLE = [
	...["/walls", "/nodes", "/playlists", "/variables", "/schedules", "/alerts", "/inputs"],
	...["/media", "/users", "/tokens", "/join", "/changes?limit=1000"],
	...[`/plays?to=${SOON_AFTER}`, `/plays/totals?to=${SOON_AFTER}`],
];

/** For each list, what more to ask about each of its members. */
const BENEATH = {
	"/walls": () => [
		"/panels",
		"/alerts",
		"/now?at=2027-03-01T09:00:00Z",
		"/now?at=2027-03-04T05:00:07Z",
		`/agenda?${WEEK}`,
		`/occurrences?${WEEK}`,
	],
	"/media": () => ["/file"],
	"/fonts": ({ format, type }) =>
		format === "builtin" ? [] : ["", "/file", ...(type === "pixel" ? ["/glyphs"] : [])],
};

/** Fields that tell of this run of the server, and not of what it stored. */
const PASSING = {
	"/join": "link",
	"/inputs": "status",
	"/nodes": "standby",
	"/alerts": "remaining_ms",
};

/** The answer to a GET. A file is given as its SHA-256. */
export async function ask(rig, path) {
	const bytes = await bytesAt(rig, path);
	const passing = PASSING[path.slice(path.lastIndexOf("/"))];

	if (path.endsWith("/file")) return createHash("sha256").update(bytes).digest("hex");
	return JSON.parse(bytes, (key, value) => (key === passing ? undefined : value));
}

/** Every answer about the show, by its path. */
export async function askAll(rig) {
	const paths = [...WHOLE];
	const answers = {};

	for (const [list, more] of Object.entries(BENEATH))
		for (const one of (await rig.get(list)).items)
			paths.push(...more(one).map((end) => `${list}/${encodeURIComponent(one.name)}${end}`));
	for (const path of paths) answers[path] = await ask(rig, path);
	return answers;
}

/** Where `now` lacks or alters a value of `then`. Objects may have gained fields. */
export function differences(then, now, at) {
	const kindOf = (value) => (Array.isArray(value) ? `list of ${value.length}` : typeof value);
	const [was, is] = [then, now].map((value) =>
		value && typeof value === "object" ? kindOf(value) : JSON.stringify(value),
	);

	if (was !== is) return [`${at} was ${was}, and is ${is}`];
	if (typeof then !== "object" || !then) return [];
	return Object.keys(then).flatMap((key) => differences(then[key], now[key], `${at}.${key}`));
}
