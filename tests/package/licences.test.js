// docs/licences.md against what the programs link and the dashboard bundles.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { build, root } from "../contract/rig.js";

const rows = readFileSync(`${root}docs/licences.md`, "utf8")
	.split("\n")
	.filter((line) => line.startsWith("| "))
	.map((line) => line.slice(2).split(" | "));
const namesIn = (cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name);

for (const [program, labels] of [
	["node", ["Both", "Node"]],
	["server", ["Both", "Server"]],
]) {
	test(`it lists the libraries that the ${program} links`, () => {
		const path = `${build}/${program}/lampwall-${program}`;
		const dynamic = execFileSync("readelf", ["--dynamic", path], { encoding: "utf8" });
		const linked = [...dynamic.matchAll(/\(NEEDED\).*\[(lib.+?)\.so/g)].map(([, name]) => name);
		const listed = rows.flatMap(([who, names]) => (labels.includes(who) ? namesIn(names) : []));

		assert(linked.includes("libzmq"), dynamic);
		assert.deepEqual(
			linked.filter((name) => !listed.includes(name) && !/^lib(a|ub)san$/.test(name)),
			[],
		);
	});
}

test("it lists the dashboard's packages, each beside its licence", () => {
	const { packages } = JSON.parse(readFileSync(`${root}package-lock.json`, "utf8"));
	const bundled = Object.entries(packages).filter(([path, { dev }]) => path && !dev);

	assert(bundled.length > 0);
	for (const [path, { license }] of bundled) {
		const name = path.split("node_modules/").at(-1);
		const row = rows.find(([names]) => namesIn(names).includes(name));

		assert(row?.[1].includes(license.replace("-", " ")), `Add ${name}, under ${license}.`);
	}
});
