// Runs a page's shell blocks in order. A `# →` line is what the commands before it print.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { promisify } from "node:util";
import { Rig, root } from "./rig.js";

async function follow(t, rig, name) {
	const page = readFileSync(`${root}docs/${name}`, "utf8");
	const [helper, ...recipes] = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map((match) => match[1]);

	assert(recipes.length > 0);
	for (const recipe of recipes)
		await t.test(recipe.split("\n")[0], async () => {
			const { stdout } = await promisify(execFile)(
				"bash",
				["-euo", "pipefail", "-c", helper + recipe],
				{ cwd: rig.directory, env: { PATH: process.env.PATH, URL: rig.origin, TOKEN: rig.token } },
			);

			for (const [, line] of recipe.matchAll(/# → (.*)/g))
				assert(stdout.split("\n").includes(line), `No line is ${line} in:\n${stdout}`);
		});
}

test("the calls in docs/first-steps.md", async (t) => {
	const rig = new Rig();

	t.after(() => rig.stop());
	await rig.start();
	await rig.call("PUT", "/walls/demo", { width: 192, height: 64 });
	await follow(t, rig, "first-steps.md");
});

test("the recipes in docs/api.md", async (t) => {
	const rig = new Rig();

	t.after(() => rig.stop());
	await rig.start();
	copyFileSync(`${root}docs/images/content/bars.png`, `${rig.directory}/logo.png`);
	await follow(t, rig, "api.md");
	await t.test("leave the files that they name", () => {
		assert.match(readFileSync(`${rig.directory}/canvas.png`, "latin1"), /^.PNG/);
		assert.match(readFileSync(`${rig.directory}/plays.csv`, "utf8"), /id,wall,start/);
	});
});
