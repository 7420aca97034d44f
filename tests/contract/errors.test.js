// What a program reads in a refusal, and the manual's table of codes.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertFits } from "./description.js";
import { build, Rig } from "./rig.js";

const statuses = Object.fromEntries(
	execFileSync(`${build}/tests/contract/error-table`, { encoding: "utf8" })
		.trim()
		.split("\n")
		.map((line) => line.split(" ")),
);

test("the manual lists every code with its status", () => {
	const manual = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
	const rows = [...manual.matchAll(/^\| `(\w+)` \| (\d{3}) \|/gm)];

	assert.deepEqual(Object.fromEntries(rows.map((row) => row.slice(1))), statuses);
});

const text = { type: "text", text: "a" };
const item = (fields, base = text) => [
	"PUT /playlists/p",
	{ items: [text, { ...base, ...fields }] },
];
const zoned = (inner) => item({ zones: [{ items: [inner] }] }, { type: "zones" });
const bitmap = (fields) => item(fields, { type: "bitmap", rows: ["#"] });
const wall = (fields) => ["PUT /walls/w", fields];
const alert = (fields) => ["POST /walls/lobby/alerts", fields];
const panel = (fields) => ["PATCH /walls/lobby/panels/2", fields];
const day = { wall: "lobby", off: true, start: "2027-03-01", end: "2027-03-02" };
const schedule = (fields) => ["PUT /schedules/s", { ...day, ...fields }];
const schedules = (row) => [
	"POST /schedules/import?wall=lobby",
	`name,playlist,start,end\n${row}\n`,
];
const small = { width: 8, height: 8 };
const speeds = { min: 0.1, max: 10000 };

// biome-ignore format: a case is a row
const cases = {
	"a number": [item({ speed: 0 }), "out_of_range", "/items/1/speed", speeds],
	"a fraction": [item({ size: 4.5 }), "out_of_range", "/items/1/size", { min: 4, max: 2160, whole: true }],
	"a word for a number": [item({ speed: "fast" }), "wrong_type", "/items/1/speed", { expected: "number" }],
	"a field left out": [item({ text: null }), "missing", "/items/1/text"],
	"one of two left out": [item({}, { type: "countdown" }), "missing", "/items/1", { any_of: ["to", "duration_ms"] }],
	"a key with punctuation": [item({ "a.b/[~": 1 }), "unknown_field", "/items/1/a.b~1[~0"],
	"a colour": [item({ color: "x" }), "bad_format", "/items/1/color", { format: "color" }],
	"markup": [item({ text: "<b>", markup: true }), "bad_format", "/items/1/text", { format: "markup" }],
	"a palette's colour": [bitmap({ palette: { "/": "x" } }), "bad_format", "/items/1/palette/~1", { format: "color" }],
	"a bitmap's row": [bitmap({ rows: ["#", "##"] }), "wrong_length", "/items/1/rows/1", { min: 1, max: 1 }],
	"a name in a zone": [zoned({ ...text, font: "x" }), "unknown_name", "/items/1/zones/0/items/0/font", { kind: "font" }],
	"a time zone in a zone": [zoned({ type: "clock", timezone: "x" }), "bad_format", "/items/1/zones/0/items/0/timezone", { format: "timezone" }],
	"another name": [wall({ name: "x" }), "path_mismatch", "/name"],
	"a node twice in a grid": [wall({ ...small, grid: { columns: 2, rows: 1, nodes: ["x", "x"] } }), "duplicate", "/grid/nodes/1"],
	"a taken node, before sorting": [wall({ panels: [{ ...small, number: 2, node: "a" }, { ...small, number: 1 }] }), "conflict", "/panels/0/node"],
	"a patch that breaks what it did not send": [["PATCH /walls/lobby", { width: 9 }], "off_canvas", "", { width: 9, height: 8 }],
	"a panel's field": [panel({ gain: { r: 2 } }), "out_of_range", "/gain/r", { min: 0, max: 1 }],
	"a panel's node": [["PATCH /walls/lobby/panels/1", { node: "b" }], "duplicate", "/node"],
	"a whole panel": [panel({ x: 9 }), "off_canvas", "", { width: 16, height: 8 }],
	"a flat alert": [alert({ text: "a", speed: 0 }), "out_of_range", "/speed", speeds],
	"a flat alert's font": [alert({ text: "a", font: "x" }), "unknown_name", "/font", { kind: "font" }],
	"a flat alert's own field": [alert({ text: "a", height: 4 }), "incompatible", "/height", { with: "position" }],
	"an alert's item": [alert({ item: { ...text, speed: 0 } }), "out_of_range", "/item/speed", speeds],
	"an end": [schedule({ end: "2027-02-01" }), "not_after_start", "/end"],
	"a rule": [schedule({ repeat: "x" }), "bad_format", "/repeat", { format: "rule" }],
	"30 February": [schedule({ repeat: "FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30" }), "never_occurs", "/repeat"],
	"a long day": [schedule({ repeat: "FREQ=HOURLY", start: "2027-03-01T00:00" }), "overlaps_itself", "/repeat", { max: 16 }],
	"an imported message": [["POST /playlists/p/import", "text,speed\na,1\nb,0\n"], "out_of_range", "", { ...speeds, line: 3, column: "speed" }],
	"an imported date": [schedules("a,day,03/04/2027,2027-05-01"), "ambiguous_date", "", { line: 2, column: "start", value: "03/04/2027", orders: ["dmy", "mdy"] }],
	"an imported span": [schedules("a,day,2027-06-01,2027-05-01"), "not_after_start", "", { line: 2 }],
	"a parameter": [["GET /walls/lobby/now?at=x"], "bad_format", "", { parameter: "at", format: "instant" }],
	"a parameter like a field": [["POST /preview.png?timezone=x", { items: [] }], "bad_format", "", { parameter: "timezone", format: "timezone" }],
	"an unknown parameter": [["GET /walls?x=1"], "unknown_parameter", "", { parameter: "x" }],
	"a method": [["POST /health"], "wrong_method", ""],
	"a path": [["GET /walls/none"], "not_found", ""],
};

test("a refusal has its code, pointer and arguments", async (t) => {
	const rig = new Rig();

	t.after(() => rig.stop());
	await rig.start();
	await rig.call("PUT", "/playlists/day", { items: [] });
	await rig.call("PUT", "/walls/lobby", {
		grid: { columns: 2, rows: 1, panel_width: 8, panel_height: 8, nodes: ["a", "b"] },
	});
	for (const [name, [[call, body], code, pointer, args = {}]] of Object.entries(cases))
		await t.test(name, async () => {
			const [method, path] = call.split(" ");
			const answer = await fetch(`${rig.origin}/api/v1${path}`, {
				method,
				headers: { Authorization: `Bearer ${rig.token}` },
				body: typeof body === "object" ? JSON.stringify(body) : body,
			});
			const problem = await answer.json();

			assert.deepEqual([problem.code, problem.pointer, problem.args], [code, pointer, args]);
			assert.equal(String(answer.status), statuses[code]);
			assertFits({ $ref: "#/components/schemas/Problem" }, problem, name);
		});
});
