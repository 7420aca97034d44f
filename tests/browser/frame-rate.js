// Prints the Live page's frame rate, and its cost in CPU time, for a ticker on six boards.
import { setTimeout as pause } from "node:timers/promises";
import { launchBrowser, openPage } from "./browser.js";
import { Rig } from "./rig.js";

const WATCH_MS = 8000;
const nodes = ["a", "b", "c", "d", "e", "f"];

/** Each frame that is drawn is decoded first. */
function countFrames() {
	const decode = createImageBitmap;

	window.decoded = 0;
	window.createImageBitmap = (png) => {
		window.decoded++;
		return decode(png);
	};
}

const rig = await new Rig().start();
const browser = await launchBrowser();

try {
	await Promise.all(nodes.map((name) => rig.node(name)));
	await rig.fetch("PUT", "/playlists/ticker", {
		items: [{ type: "text", text: "Lampwall ".repeat(40), size: 48, effect: "left", speed: 90 }],
	});
	await rig.fetch("PUT", "/walls/wall", {
		default_playlist: "ticker",
		grid: { columns: 3, rows: 2, panel_width: 64, panel_height: 32, nodes },
	});

	const page = await openPage(browser, []);
	const system = await browser.newBrowserCDPSession();

	async function sample() {
		const { processInfo } = await system.send("SystemInfo.getProcessInfo");
		const cpu = processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);

		return { cpu, frames: await page.evaluate("decoded"), seconds: performance.now() / 1000 };
	}

	await page.addInitScript(countFrames);
	await page.goto(`${rig.origin}/#token=${rig.token}`);
	for (const name of ["Boards", "Canvas"]) {
		await page.getByRole("radio", { name }).check();

		const before = await sample();
		const after = await pause(WATCH_MS).then(sample);
		const [frames, seconds, cpu] = ["frames", "seconds", "cpu"].map(
			(key) => after[key] - before[key],
		);

		console.log(
			`${name}: ${(frames / seconds).toFixed(1)} frames a second,`,
			`${((1000 * cpu) / frames).toFixed(1)} ms of the browser's CPU time each`,
		);
	}
} finally {
	await browser.close();
	await rig.close();
}
