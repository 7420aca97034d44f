// Runs the shell blocks of docs/api.md in order. A `# →` line is what the commands before it print.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { promisify } from "node:util";
import { Rig, root } from "./rig.js";

const page = readFileSync(`${root}docs/api.md`, "utf8");
const [helper, ...recipes] = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map((match) => match[1]);
const rig = new Rig();

test("the recipes in docs/api.md", async (t) => {
	t.after(() => rig.stop());
	await rig.start();
	copyFileSync(`${root}docs/images/content/bars.png`, `${rig.directory}/logo.png`);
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
	await t.test("leave the files that they name", () => {
		assert.match(readFileSync(`${rig.directory}/canvas.png`, "latin1"), /^.PNG/);
		assert.match(readFileSync(`${rig.directory}/plays.csv`, "utf8"), /id,wall,start/);
	});
});
