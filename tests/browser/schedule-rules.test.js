// How the Schedule page reads, words and moves rules. It needs no browser.
import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "esbuild";
import { root } from "./rig.js";

process.env.TZ = "Pacific/Chatham";

const { outputFiles } = await build({
	stdin: {
		contents: ["describe", "edge", "entries", "moves", "../native-inputs", "repeat"]
			.map((name) => `export * from "./${name}";`)
			.concat('export { h } from "preact";')
			.join(""),
		resolveDir: `${root}web/src/schedule`,
	},
	bundle: true,
	format: "esm",
	write: false,
});
const page = await import(`data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`);

const here = { zone: "Asia/Bangkok", today: "2027-01-01" };
const MONDAY = "2027-03-08";
const start = page.readEdge(`${MONDAY}T09:00`);

for (const [rule, pattern, words] of [
	[null, "once", "Once"],
	["FREQ=DAILY;INTERVAL=3;COUNT=5", "daily", "Every 3 days, 5 times"],
	["FREQ=DAILY;UNTIL=20280630", "daily", "Every day until 30 June 2028"],
	["FREQ=DAILY;UNTIL=20270629T170000Z", "daily", "Every day until 29 June"],
	["FREQ=DAILY;UNTIL=20270630T020000Z", "daily", "Every day until 30 June"],
	["FREQ=DAILY;BYDAY=MO,TU,WE,TH,FR;UNTIL=20270630", "weekdays", "Weekdays until 30 June"],
	["freq=weekly;wkst=su;byday=su,sa", "weekly", "Weekends"],
	["FREQ=WEEKLY", "weekly", "Every Monday"],
	["FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,SU;WKST=SU", "kept", "Every 2 weeks on Monday and Sunday"],
	["FREQ=MONTHLY", "monthly", "Every month on the 8th"],
	["FREQ=MONTHLY;BYDAY=2MO", "monthly", "Every month on the 2nd Monday"],
	["FREQ=MONTHLY;BYMONTHDAY=-1", "monthly", "Every month on the last day"],
	["FREQ=MONTHLY;BYDAY=-1FR", "kept", "Every month on the last Friday"],
	["FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1", "kept", "Every month on the last weekday"],
	["FREQ=YEARLY", "yearly", "Every year on 8 March"],
	["FREQ=YEARLY;BYMONTH=11;BYDAY=4TH", "kept", "Every year on the 4th Thursday in November"],
	["FREQ=MINUTELY;INTERVAL=15;BYHOUR=9", "kept", "Every 15 minutes in the hours from 9:00"],
	["FREQ=YEARLY;BYYEARDAY=100", "kept", "Every year, with further conditions"],
])
	test(`${rule} is "${words}", also once the form has written it`, () => {
		const repeat = page.readRepeat(rule, start, here.zone);

		assert.equal(repeat.pattern, pattern);
		assert.equal(page.describeRule(rule, start, here), words);
		assert.equal(page.describeRule(page.writeRepeat(repeat, MONDAY, rule), start, here), words);
	});

const series = { start: `${MONDAY}T09:00`, end: `${MONDAY}T10:00`, except: ["2027-03-22T09:00"] };
const second = {
	occurrence: "2027-03-15T09:00",
	local_start: "2027-03-15T09:00",
	local_end: "2027-03-15T10:00",
};
const dayEarlier = { start: "2027-03-14T11:00", end: "2027-03-14T12:00" };

for (const [name, fields, to, wanted] of [
	[
		"a weekly series takes its days and exceptions along",
		{ repeat: "FREQ=WEEKLY;BYDAY=MO,WE" },
		dayEarlier,
		{ start: "2027-03-07T11:00", repeat: "FREQ=WEEKLY;BYDAY=TU,SU", except: ["2027-03-21"] },
	],
	[
		"a daily series changes only its hours",
		{ repeat: "FREQ=DAILY" },
		dayEarlier,
		{ start: `${MONDAY}T11:00`, end: `${MONDAY}T12:00`, except: ["2027-03-22"] },
	],
	[
		"a later series keeps its last occurrence",
		{ repeat: "FREQ=DAILY;UNTIL=20270630T020000Z" },
		dayEarlier,
		{ repeat: "FREQ=DAILY;UNTIL=20270630" },
	],
	[
		"an end goes on following the sun",
		{ repeat: "FREQ=DAILY", end: `${MONDAY}Tsunrise+03:30` },
		{ start: second.local_start, end: "2027-03-15T09:15" },
		{ start: series.start, end: `${MONDAY}Tsunrise+02:45`, except: series.except },
	],
	["a rule that picks its days stays on them", { repeat: "FREQ=MONTHLY" }, dayEarlier, null],
	["so does one that picks its hours", { repeat: "FREQ=DAILY;BYHOUR=9" }, dayEarlier, null],
])
	test(`dragged, ${name}`, () => {
		const moved = page.moveSeries({ ...series, ...fields }, second, to, here.zone);

		assert.deepEqual(moved, wanted && { ...moved, ...wanted });
	});

test("an occurrence in another zone lands where it is dropped", () => {
	assert.deepEqual(page.moveOne({ ...series, timezone: "Europe/London" }, second, dayEarlier), {
		...dayEarlier,
		timezone: null,
	});
});

test("a series that is dragged from a skipped time lands where it is dropped", () => {
	const nightly = {
		...series,
		start: `${MONDAY}T01:30`,
		end: `${MONDAY}T04:00`,
		repeat: "FREQ=DAILY",
	};
	const skipped = {
		occurrence: "2027-03-28T01:30",
		local_start: "2027-03-28T02:30",
		local_end: "2027-03-28T04:00",
	};
	const to = { start: "2027-03-28T05:00", end: "2027-03-28T06:30" };
	const moved = page.moveSeries(nightly, skipped, to, "Europe/London");

	assert.deepEqual([moved.start, moved.end], [`${MONDAY}T05:00`, `${MONDAY}T06:30`]);
});

test("a crowd of occurrences is one block", () => {
	const hourly = Array.from({ length: 14 }, (_, i) => ({
		schedule: "chime",
		local_start: `${MONDAY}T${10 + i}:00`,
		local_end: `${MONDAY}T${10 + i}:05`,
	}));

	assert.deepEqual(
		page.entriesOf(hourly, [], []).map(({ start, end, count }) => [start, end, count]),
		[[`${MONDAY}T10:00`, `${MONDAY}T23:05`, 14]],
	);
});

test("the calendar's library leaves an input's onChange alone", () => {
	const props = { type: "number", onChange() {} };

	assert.deepEqual(page.h("input", props).props, props);
});
