import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { until } from "../browser/wait.js";
import { Rig, root } from "./rig.js";

const rig = new Rig();
const NAME = 'ป้าย "1", \\n {%s}';
const LABEL = String.raw`{wall="ป้าย \"1\", \\n {%s}"}`;

const scrape = (token) =>
	fetch(`${rig.origin}/metrics`, { headers: token ? { Authorization: `Bearer ${token}` } : {} });

function sample(text, series) {
	const line = text.split("\n").find((one) => one.startsWith(`lampwall_${series} `));

	return line && Number(line.split(" ").pop());
}

test("/metrics", async (t) => {
	t.after(() => rig.stop());
	await rig.start();

	const { token } = await rig.call("PUT", "/tokens/prometheus", { role: "viewer" });

	await rig.call("PUT", `/walls/${encodeURIComponent(NAME)}`, {
		brightness: 40,
		grid: { columns: 3, rows: 1, panel_width: 64, panel_height: 32, nodes: ["a", "away"] },
	});
	await rig.call("PUT", "/inputs/camera", { wall: NAME, protocol: "http" });
	await rig.call("POST", "/inputs/camera/frames?width=1&height=1", "abcdef");

	const text = await until("a frame to be shown", async () => {
		const latest = await (await scrape(token)).text();

		return sample(latest, 'node_frames_shown_total{node="a"}') > 0 && latest;
	});

	await t.test("needs a token", async () => {
		assert.equal((await scrape()).status, 401);
		assert.match((await scrape(token)).headers.get("Content-Type"), /^text\/plain; version=0.0.4/);
	});
	await t.test("passes promtool", () => {
		const env = { PATH: `${process.env.PATH}:${root}.cache/usr/bin` };
		const run = spawnSync("promtool", ["check", "metrics"], { input: text, env, encoding: "utf8" });

		assert(!run.error, "There is no promtool. scripts/test fetches it.");
		assert.deepEqual([run.status, run.stdout + run.stderr], [0, ""]);
	});
	await t.test("gives the right values, under names that stay text", () => {
		for (const [series, value] of [
			['node_online{node="a"}', 1],
			[`wall_panels${LABEL}`, 3],
			[`wall_panels_online${LABEL}`, 1],
			[`wall_brightness_ratio${LABEL}`, 0.4],
			[`wall_alerting${LABEL}`, 0],
			['resources{kind="wall"}', 1],
			['resources{kind="token"}', undefined], // for admins only
			["failing_items", 0],
			['input_frames_total{input="camera"}', 2],
		])
			assert.equal(sample(text, series), value, series);
	});
	await t.test("follows an alert", async () => {
		await rig.call("POST", "/alerts", { text: "Fire", brightness: 90 });

		const alerted = await (await scrape(token)).text();

		assert.equal(sample(alerted, `wall_alerting${LABEL}`), 1);
		assert.equal(sample(alerted, `wall_brightness_ratio${LABEL}`), 0.9);
	});
});
