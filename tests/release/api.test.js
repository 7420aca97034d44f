// Each release's API is still there. The contract suite holds the server to today's description.
import assert from "node:assert/strict";
import { test } from "node:test";
import { breaks } from "./breaks.js";
import { fixture, releases } from "./releases.js";
import { makeShow } from "./show.js";
import { withRig } from "./stage.js";

function describedBy(release) {
	const description = JSON.parse(fixture(release, "openapi.json.gz"));

	for (const [name, rules] of Object.entries(release.unstated ?? {}))
		Object.assign(description.components.schemas[name], rules);
	return description;
}

for (const release of releases)
	test(`${release.name}: every route, parameter, field and value is in today's description`, () =>
		withRig(async (rig) => {
			await rig.start();
			assert.deepEqual(breaks(describedBy(release), await rig.get("/openapi.json")), []);
		}));

test("today's server takes the calls that make a release's fixtures", () =>
	withRig(async (rig) => {
		await makeShow(await rig.start());
		assert.deepEqual((await rig.get("/failures")).items, []);
	}));

const WALL = "components.schemas.Wall";
const INPUT = "components.schemas.WallInput";
const HEALTH = "paths./health.get";

/** The comparison is itself tried: a place in a description, its new value, and the break, if any. */
// biome-ignore format: a row to a line
const edits = [
	["paths./health", undefined, "GET /api/v1/health is gone"],
	["paths./walls/{name}.patch", undefined, "PATCH /api/v1/walls/{} is gone"],
	["servers.0.url", "/api/v2", "GET /api/v1/walls is gone"],
	[`${HEALTH}.x-role`, "viewer", "health now needs viewer"],
	[`${HEALTH}.responses.200`, undefined, "health 200 is gone"],
	[`${HEALTH}.requestBody`, { required: true }, "health now needs a body"],
	[`${HEALTH}.parameters`, [{ name: "x", in: "query", required: true }], "x is now required"],
	[`${HEALTH}.parameters`, [{ name: "x", in: "query" }]],
	["components.parameters.limit.name", "size", "query parameter limit is gone"],
	["components.parameters.limit.schema.maximum", 10, "limit has a lower maximum"],
	["components.headers.ETag.required", false, "ETag may be missing"],
	["components.responses.Picture.content", { "image/gif": {} }, "image/png is gone"],
	["components.responses.Picture.content.image/png.schema", { type: "string", format: "binary" }],
	[`${WALL}.properties.fps`, undefined, "200 application/json.fps is gone"],
	[`${WALL}.properties.fps.type`, ["integer", "null"], ".fps may now be null"],
	[`${WALL}.properties.mode.enum`, ["tiled"], ".mode has lost the value clone"],
	[`${WALL}.properties.mode.enum`, ["tiled", "clone", "mirror"]],
	[`${WALL}.properties.notes`, { type: "string" }],
	[`${WALL}.required`, ["name"], ".fps may be missing"],
	[`${INPUT}.required`, ["fps"], ".fps is now required"],
	[`${INPUT}.properties.fps.default`, 60, ".fps has another default"],
	[`${INPUT}.properties.fps.minimum`, 2, ".fps has a higher minimum"],
	[`${INPUT}.properties.fps.maximum`, 1000],
	[`${INPUT}.properties.fps.type`, "number"],
	[`${INPUT}.properties.latitude.type`, "number", ".latitude is no longer null"],
	[`${INPUT}.properties.timezone.enum`, ["UTC"], ".timezone takes only listed values"],
	[`${INPUT}.properties.timezone.pattern`, "/", ".timezone has another pattern"],
	["components.schemas.PanelInput.properties.rotation.maximum", 270],
	["components.schemas.PanelInput.properties.rotation.maximum", 180, ".rotation has a lower maximum"],
	["components.schemas.ItemInput.oneOf.length", 8, " is no longer playlist"],
	["components.schemas.ZoneInput.properties.opacity", undefined, ".zones[].opacity is gone"],
	["components.schemas.Turn.properties.state", undefined, ".alert.state is gone"],
];

for (const [place, value, fault] of edits)
	test(`${place} = ${JSON.stringify(value)} is ${fault ? "a" : "no"} break`, () => {
		const edited = describedBy(releases[0]);
		const keys = place.split(".");
		const last = keys.pop();
		const holder = keys.reduce((at, key) => at[key], edited);

		if (value === undefined) delete holder[last];
		else holder[last] = value;

		const found = breaks(describedBy(releases[0]), edited);

		assert(fault ? found.some((one) => one.endsWith(fault)) : !found.length, found.join("\n"));
	});

test("a renamed path parameter is no break", () => {
	const renamed = JSON.stringify(describedBy(releases[0]))
		.replaceAll("{code}", "{letter}")
		.replaceAll('"name":"code"', '"name":"letter"');

	assert(renamed.includes("glyphs/{letter}"));
	assert.deepEqual(breaks(describedBy(releases[0]), JSON.parse(renamed)), []);
});
