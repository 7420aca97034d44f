// The show that a release's fixtures hold: every kind of resource, with fields off their defaults.
// A release adds what is new in it. Nothing is taken out, since older fixtures rely on it.
import { execFileSync } from "node:child_process";
import { until } from "../browser/wait.js";
import { paints, ppmOf } from "./pictures.js";
import { callSession } from "./stage.js";
import { outlineFont, pixelFont, testCard } from "./uploads.js";

export const MADE = "2027-03-01T05:00:00Z";
export const REOPENED = "2027-03-01T06:00:00Z";

export const BOARDS = { left: "hub75:64x32", right: "hub12:32x16,chain=2", strip: "ddp:24x16" };

/** What the node "strip" shows with a server, and without one. */
export const STRIP = { width: 24, height: 16, live: paints.slopes, standby: paints.blocks };

const USERS = [
	{ name: "owner", role: "admin", password: "correct horse" },
	{ name: "สมชาย", role: "editor", password: "รหัสผ่านยาวพอ" },
	{ name: "forgetful", role: "viewer", password: "soon forgotten" },
];
const TOKENS = { till: "editor", reports: "viewer", deploy: "admin" };

const style = {
	color: "orange",
	background: "#002040",
	outline: "black",
	size: 16,
	align: "left",
	valign: "top",
};

const ITEMS = [
	{ type: "text", text: "สวัสดี {{ticket|–}}", ...style, effect: "left", speed: 42.5, markup: true },
	{ type: "text", text: "A ♥", font: "mine", effect: "still", wrap: true },
	{ type: "text", text: "A", font: "tiny", effect: "blink" },
	{ type: "text", text: "A", font: "triangle", effect: "up" },
	{ type: "media", media: "ป้าย.png", fit: "cover" },
	{ type: "media", media: "loop.gif", fit: "stretch" },
	{ type: "media", media: "clip.mp4" },
	{ type: "color", color: "#123", transition: { type: "wipe", duration_ms: 250, direction: "up" } },
	{
		type: "clock",
		format: "d MMM y HH:mm",
		timezone: "Asia/Tehran",
		locale: "fa",
		calendar: "persian",
		digits: "persian",
		...style,
	},
	{ type: "countdown", to: "2027-04-13T00:00:00+07:00", format: "d", done: "Open", digits: "thai" },
	{ type: "bitmap", rows: [".r.", "rgr"], palette: { r: "red", g: "#0f0" }, zoom: 3 },
	{ type: "pattern", pattern: "grid", color: "teal", spacing: 4, speed: 7 },
	{ type: "playlist", playlist: "offers" },
	{
		type: "zones",
		zones: [
			{ width: 40, height: 20, items: [{ type: "clock" }], transition: { type: "slide" } },
			{
				x: 40,
				y: 4,
				opacity: 60,
				shuffle: true,
				items: [{ type: "playlist", playlist: "offers" }],
			},
		],
	},
	// Given lengths, so that what plays when does not depend on the system's fonts.
].map((item, i) => ({ ...item, duration_ms: 1000 + 100 * i }));

const LOBBY = {
	width: 100,
	height: 64,
	fps: 10,
	timezone: "Asia/Bangkok",
	latitude: 13.75,
	longitude: 100.5,
	default_playlist: "everything",
	brightness: 80,
	budget_amps: 7.5,
	on_lost: "dark",
	panels: [
		{ node: "left", width: 32, height: 64, rotation: 90, flip_x: true, gamma: 2.4 },
		{
			number: 7,
			node: "right",
			x: 36,
			y: 8,
			width: 64,
			height: 16,
			flip_y: true,
			brightness: 90,
			gain: { r: 0.9, g: 0.8, b: 0.85 },
			full_white_amps: 3.25,
		},
	],
};

const CALENDAR = `BEGIN:VCALENDAR
VERSION:2.0
BEGIN:VEVENT
UID:fair@lampwall.test
SUMMARY:offers
DTSTART;TZID=Europe/Berlin:20270304T090000
DTEND;TZID=Europe/Berlin:20270304T100000
RRULE:FREQ=WEEKLY;COUNT=3
END:VEVENT
END:VCALENDAR
`;

const put = (path, body) => ["PUT", path, body];
const still = (media) => ({ items: [{ type: "media", media }] });
const schedule = (name, start, end, fields) =>
	put(`/schedules/${name}`, { wall: "lobby", start, end, ...fields });
const input = (protocol, fields) =>
	put(`/inputs/${protocol}`, { wall: "lobby", protocol, listen: "127.0.0.1:0", ...fields });

const callsIn = (scratch) => [
	put("/media/ป้าย.png", testCard(`${scratch}/card.png`, "-frames:v", "1")),
	put("/media/loop.gif", testCard(`${scratch}/card.gif`)),
	put("/media/clip.mp4", testCard(`${scratch}/card.mp4`, "-c:v", "mpeg4")),
	put("/media/live", ppmOf(STRIP.live, STRIP)),
	put("/media/standby", ppmOf(STRIP.standby, STRIP)),

	put("/fonts/tiny", pixelFont),
	put("/fonts/triangle", outlineFont()),
	put("/fonts/icons", { height: 3, ascent: 2 }),
	put("/fonts/icons/glyphs/U+E000", { rows: ["#.", ".#", "##"], left: -1, advance: 5 }),
	put("/fonts/mine", { copy: "5x7" }),
	put("/fonts/mine/glyphs/U+2665", { rows: ["...", "#.#", "###", "###", ".#.", "...", "..."] }),
	put("/fonts/mine/glyphs/A", { rows: Array(7).fill("#.#") }),
	["DELETE", "/fonts/mine/glyphs/Z"],

	put("/variables/ticket", { value: "๔๒" }),
	put("/variables/special", { value: 'Soup, "hot"', duration_ms: 86_400_000 }),
	put("/variables/gone", { value: "" }),
	["DELETE", "/variables/gone"],

	["POST", "/playlists/offers/import", Buffer.from("text,seconds\nFresh bread,2\nخوش آمدید,3\n")],
	put("/playlists/everything", { items: ITEMS, transition: { type: "fade", duration_ms: 300 } }),
	put("/playlists/mixed", { items: ITEMS.slice(4, 8), shuffle: true }),
	put("/playlists/live", still("live")),
	put("/playlists/standby", still("standby")),

	put("/walls/lobby", LOBBY),
	["POST", "/walls/lobby/jump", { index: 3 }],
	put("/walls/door", {
		default_playlist: "live",
		on_lost: "standby",
		standby_playlist: "standby",
		panels: [{ node: "strip", width: STRIP.width, height: STRIP.height }],
	}),
	put("/walls/store room", {
		mode: "clone",
		frozen: true,
		blackout: true,
		default_playlist: "mixed",
		grid: { columns: 2, rows: 1, panel_width: 16, panel_height: 8, nodes: [null, "unborn"] },
	}),

	schedule("lunch", "2027-03-02T11:30", "2027-03-02T14:00", {
		playlist: "offers",
		priority: 5,
		repeat: "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;UNTIL=20280101",
	}),
	["DELETE", "/schedules/lunch/occurrences/2027-03-03T11:30"],
	["PATCH", "/schedules/lunch/occurrences/2027-03-05T11:30", { end: "2027-03-05T15:00" }],
	schedule("night", "2027-03-01T23:00", "2027-03-02T05:00", { off: true, repeat: "FREQ=DAILY" }),
	schedule("dusk", "2027-03-01Tsunset-00:30", "2027-03-02Tsunrise", { brightness: 20 }),
	schedule("fete", "2027-03-06", "2027-03-07", { playlist: "mixed", timezone: "Asia/Tokyo" }),
	["POST", "/schedules/import?wall=lobby", Buffer.from(CALENDAR)],

	put("/alerts/band", {
		wall: "lobby",
		text: "Closing soon",
		position: "bottom",
		height: 12,
		brightness: 50,
		priority: 10,
		duration_ms: 86_400_000,
	}),
	put("/alerts/waiting", { wall: "lobby", playlist: "offers", priority: -5 }),
	put("/alerts/red", { wall: "store room", item: { type: "color", color: "red" }, replace: true }),

	input("ddp", { x: 2, y: 3, width: 16, height: 8, senders: ["127.0.0.0/8"], priority: 4 }),
	input("e131", { universe: 9, universe_size: 512, timeout_ms: 900 }),
	input("artnet", { universe: 3 }),
	input("flaschen-taschen", { enabled: false }),
	input("opc", { channel: 2 }),
	input("http", { listen: undefined }),

	...USERS.map(({ name, ...user }) => put(`/users/${name}`, user)),
];

async function issueTokens(rig) {
	const tokens = [{ role: "admin", token: rig.token }];

	for (const [name, role] of Object.entries(TOKENS)) {
		const { token } = await (await rig.fetch("PUT", `/tokens/${name}`, { role })).json();

		tokens.push({ role, token });
	}
	return tokens;
}

async function openSession(rig, { name, password }) {
	const response = await callSession(rig, {}, { name, password });

	return { name, cookie: response.headers.get("Set-Cookie").split(";")[0] };
}

/** The new password waits in the data directory until it is used. */
function resetPassword(rig, { name, role }) {
	const flags = ["--data", rig.data, "--reset-password", name];

	return {
		name,
		role,
		password: `${execFileSync(rig.paths.server, flags, { env: rig.env })}`.trim(),
	};
}

/** Makes the show on a running server, and stops its nodes. Gives the secrets that sign in. */
export async function makeShow(rig) {
	const stolen = await rig.node("stolen");

	await rig.fetch("POST", "/nodes/stolen/revoke");

	const nodes = await Promise.all(Object.entries(BOARDS).map((node) => rig.node(...node)));

	for (const call of callsIn(rig.scratch)) await rig.fetch(...call);
	await until("the standby loop", async () => (await rig.get("/nodes/strip")).standby?.ready);
	await until("some plays", async () => (await rig.get("/plays?wall=lobby")).items.length > 3);
	await Promise.all([stolen, ...nodes].map((node) => node.stop()));

	const [admin, ...tokens] = await issueTokens(rig);

	return {
		admin,
		tokens,
		users: USERS.slice(0, -1),
		session: await openSession(rig, USERS[1]),
		reset: resetPassword(rig, USERS.at(-1)),
	};
}
