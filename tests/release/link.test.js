// Each release's own node, built from its commit, works with today's server.
import assert from "node:assert/strict";
import { test } from "node:test";
import { until } from "../browser/wait.js";
import { buildRelease, whyUnbuildable } from "./build.js";
import { openController, paints, ppmOf, rgbOf, snapshot, untilShown } from "./pictures.js";
import { releases } from "./releases.js";
import { withRig } from "./stage.js";

const WALL = { width: 88, height: 32 };
const PANEL = { width: 64, height: 32 };
const STRIP = { width: 24, height: 16 };
const DARK = rgbOf(() => [0, 0, 0], STRIP);

/** The strip hangs upside down, in the wall's bottom right corner. */
const onStrip = (paint) => rgbOf((x, y) => paint(WALL.width - 1 - x, WALL.height - 1 - y), STRIP);

/** Two old nodes: "panel" in the simulator, and "strip", whose packets `look` gives. */
async function makeWall(rig) {
	const { flags, look } = await openController();

	for (const [name, paint] of Object.entries(paints)) {
		await rig.fetch("PUT", `/media/${name}`, ppmOf(paint, WALL));
		await rig.fetch("PUT", `/playlists/${name}`, { items: [{ type: "media", media: name }] });
	}
	await rig.fetch("PUT", "/walls/old", {
		default_playlist: "slopes",
		panels: [
			{ node: "panel", ...PANEL },
			{ node: "strip", x: 64, y: 16, ...STRIP, rotation: 180 },
		],
	});
	await Promise.all([rig.node("panel", "hub75:64x32"), rig.node("strip", "ddp:24x16", ...flags)]);
	await untilShown("the first picture", look, onStrip(paints.slopes));
	return look;
}

const checks = {
	async "shows its part of each picture, exactly"(rig, look) {
		for (const [name, paint] of Object.entries(paints)) {
			await rig.fetch("PATCH", "/walls/old", { default_playlist: name });
			await untilShown(`${name} on the panel`, () => snapshot(rig, "panel"), rgbOf(paint, PANEL));
			await untilShown(`${name} on the strip`, look, onStrip(paint));
		}
	},

	async "takes its calibration, and reports on itself"(rig, look) {
		const noGreen = (x, y) => paints.slopes(x, y).map((code, i) => (i === 1 ? 0 : code));

		await rig.fetch("PATCH", "/walls/old/panels/2", { gain: { g: 0 } });
		await untilShown("the picture with no green", look, onStrip(noGreen));

		const { board, width, height, warning } = await until("the node's figures", async () => {
			const node = await rig.get("/nodes/panel");

			return node.frames_shown > 0 && node.refresh_hz > 0 && node;
		});

		assert.deepEqual(
			{ board, width, height, warning },
			{ board: "hub75:64x32", ...PANEL, warning: null },
		);
	},

	async "plays a standby loop while the server is away, and comes back"(rig, look) {
		await rig.fetch("PATCH", "/walls/old", { on_lost: "standby", standby_playlist: "noise" });
		await until("the loop", async () => (await rig.get("/nodes/strip")).standby?.ready);
		await rig.server.stop();
		await untilShown("the standby loop", look, onStrip(paints.noise));
		await rig.start();
		await untilShown("the live picture", look, onStrip(paints.slopes));
	},

	async "goes dark when it is revoked"(rig, look) {
		await rig.fetch("POST", "/nodes/strip/revoke");
		await untilShown("darkness", look, DARK);
	},
};

for (const release of releases) {
	const obstacle = whyUnbuildable(release);

	for (const [title, check] of Object.entries(checks))
		test(`${release.name}: its node ${title}`, { skip: !process.env.CI && obstacle }, () =>
			withRig(async (rig) => {
				assert(!obstacle, obstacle);
				rig.paths.node = buildRelease(release, "node");
				await rig.start();
				await check(rig, await makeWall(rig));
			}),
		);
}
