// Every flag, setting, board and port in each release's --help is still taken.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { build, programsIn } from "../browser/rig.js";
import { fixture, releases } from "./releases.js";
import { withRig } from "./stage.js";

/** Programs read in order and stop at a fault. One that names this took all before it, and never ran. */
const UNKNOWN = "never-a-flag";

const ANSWERS = ["help", "version"];
const NOT_IN_FILES = [...ANSWERS, "config"];
const NOT_AS_FLAGS = [...ANSWERS, "mqtt-password"];

const run = (program, ...flags) =>
	spawnSync(programsIn(build)[program], flags, { encoding: "utf8", timeout: 60_000 });

/** Each flag with a value to try: its default, or else 1. A switch has none. */
const flagsIn = (help) =>
	[...help.matchAll(/^ {2}--([\w-]+)(?: (\S+))? .*?(?:\(default (\S+)\))?$/gm)].map(
		([, name, takes, initial]) => ({ name, value: takes && (initial ?? "1") }),
	);

/** What each kind of board or port takes, by names such as "hub75" and "hub75,chain". */
function partsIn(help) {
	const parts = new Map();
	let kind;

	for (const [, name, key, takes, text] of help.matchAll(
		/^(?: {2}(\w[\w-]*)\S*| {4},([\w-]+)=(\S+)) +(.*)$/gm,
	)) {
		const [, choices = "", initial] = text.match(/(?:: ([^:]*?))?(?: \(default (\S+)\))?$/);
		const [, min, max] = choices.match(/^(\d+) to (\d+)$/)?.map(Number) ?? [];

		kind = name ?? kind;
		parts.set(name ?? `${kind},${key}`, {
			words: takes === "WORD" ? choices.split(", ") : [],
			min,
			max,
			initial,
		});
	}
	return parts;
}

function assertReaches({ status, stderr }) {
	assert.match(stderr, new RegExp(`"(--)?${UNKNOWN}"`));
	assert.equal(status, 2);
}

for (const release of releases) {
	for (const program of ["server", "node"]) {
		const flags = flagsIn(`${fixture(release, `${program}.help`)}`);
		const allBut = (names) => flags.filter(({ name }) => !names.includes(name));

		test(`${release.name}: the ${program} takes its ${flags.length} flags`, () => {
			const words = allBut(NOT_AS_FLAGS).flatMap(({ name, value = [] }) => [`--${name}`, value]);

			assert(words.includes("--config"));
			assert.match(run(program, "--misspelt", `--${UNKNOWN}`).stderr, /"--misspelt"/);
			assertReaches(run(program, ...words.flat(), `--${UNKNOWN}`));
			for (const name of ANSWERS) assert.equal(run(program, `--${name}`).status, 0);
		});

		test(`${release.name}: the ${program} takes them in a settings file`, () =>
			withRig(({ scratch }) => {
				const lines = [...allBut(NOT_IN_FILES), { name: UNKNOWN }].map(
					({ name, value = "yes" }) => `${name} = ${value}\n`,
				);

				writeFileSync(`${scratch}/settings`, lines.join(""));
				assertReaches(run(program, "--config", `${scratch}/settings`));
			}));
	}

	// The help is printed from the tables that read these, and trying a port would open a device.
	test(`${release.name}: boards and ports keep their options, values and defaults`, () => {
		const before = partsIn(`${fixture(release, "node.help")}`);
		const today = partsIn(run("node", "--help").stdout);

		assert(before.get("hub75,chip").words.includes("fm6127"));
		for (const [name, then] of before) {
			const now = today.get(name);

			assert(now, `${name} is gone`);
			for (const word of then.words) assert(now.words.includes(word), `${name}=${word} is gone`);
			assert(!(now.min > then.min || now.max < then.max), `${name} has a narrower range`);
			assert.equal(now.initial, then.initial, `${name} has another default`);
		}
	});
}
