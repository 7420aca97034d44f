// A first visit, from scripts/demo to Ctrl-C and back. Each step starts where the last one ended.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchBrowser, openPage } from "./browser.js";
import { Demo } from "./demo.js";
import { alike, litPanels, preview, previews, readLeds, textShift } from "./leds.js";
import { inspect, stepper } from "./visit.js";
import { until } from "./wait.js";

const MESSAGE = "Open late · เปิด · باز";
const ALL_PANELS = [1, 2, 3, 4, 5, 6];
const [TICKER, PICTURE, VIDEO] = [0, 1, 2];

/** By now the ticker has crossed the wall. */
const TICKER_MS = 2100;

const scratch = mkdtempSync(join(tmpdir(), "lampwall browser "));
const data = join(scratch, "data");
const errors = [];
const step = stepper(errors);
const browser = await launchBrowser();
const page = await openPage(browser, errors);
const messageBox = page.getByLabel("Message", { exact: true });
let demo = new Demo(data);

async function jump(index) {
	await demo.fetch("POST", "/walls/demo/jump", { index });
}

/** How far into the playlist an item starts. */
async function startOf(index) {
	if (index === 0) return 0;

	const before = await until("the item before", async () => {
		await jump(index - 1);

		const now = await demo.get("/walls/demo/now");

		return now.index === index - 1 && now;
	});

	return (await startOf(index - 1)) + before.duration_ms;
}

const see = (what, check) => until(what, async () => check(await readLeds(page)));

/** Waits to see a playlist's ticker in two places, and gives its picture. */
async function seeTicker(playlist) {
	const wanted = await preview(demo, playlist, TICKER_MS);
	const shifts = new Set();

	await see("the ticker to move", (leds) => {
		shifts.add(textShift(leds, wanted)).delete(null);
		return shifts.size >= 2;
	});
	return wanted;
}

/** Waits to see the message, which is short enough to stand still, and gives its picture. */
async function seeMessage() {
	const wanted = await preview(demo, "expected", TICKER_MS);

	await see("the message", (leds) => textShift(leds, wanted) === 0);
	return wanted;
}

async function watchTheShow() {
	await step("the link signs in, and leaves no token in sight", async () => {
		await demo.ready();
		await page.goto(demo.link);
		await page.getByText("6 of 6 online").waitFor();
		assert.equal(page.url(), `${demo.origin}/`);
		assert(!demo.processes().some(({ command }) => command.includes(demo.token)));

		await page.reload();
		await page.getByText("6 of 6 online").waitFor();
	});

	await step("the ticker crosses all six boards", async () => {
		await jump(TICKER);
		assert.deepEqual(litPanels(await seeTicker("welcome")), ALL_PANELS);
		await inspect(page, "demo");
	});

	await step("the picture fills all six boards", async () => {
		const wanted = await preview(demo, "welcome", (await startOf(PICTURE)) + 100);

		assert.deepEqual(litPanels(wanted), ALL_PANELS);
		await jump(PICTURE);
		await see("the picture", (leds) => alike(leds, wanted));
	});

	await step("the video plays on all six boards", async () => {
		const start = await startOf(VIDEO);
		const times = Array.from({ length: 12 }, (_, i) => start + 500 * i);
		const frames = await previews(demo, "welcome", times);
		const seen = new Set();

		assert.deepEqual(litPanels(frames[0]), ALL_PANELS);
		await jump(VIDEO);
		await see("three moments of the video", (leds) => {
			seen.add(frames.findIndex((frame) => alike(leds, frame))).delete(-1);
			return seen.size >= 3;
		});
	});
}

async function useTheControls() {
	await step("brightness dims the boards", async () => {
		const slider = page.getByLabel("Brightness");

		await slider.press("Home");
		await until("brightness 0", async () => (await demo.get("/walls/demo")).brightness === 0);
		await see("darkness in mid-picture", async (leds) => {
			await jump(PICTURE);
			return litPanels(leds).length === 0;
		});
		await slider.press("End");
		await see("light", (leds) => litPanels(leds).length === 6);
	});

	await step("a typed message takes the place of the show on the boards", async () => {
		await demo.fetch("PUT", "/playlists/expected", { items: [{ type: "text", text: MESSAGE }] });
		await messageBox.fill(MESSAGE);
		await messageBox.press("Enter");
		assert.equal(textShift(await seeMessage(), await preview(demo, "welcome", TICKER_MS)), null);
	});
}

async function loseABoard() {
	await step("a board that stops goes dark in its place, but not on the canvas", async () => {
		const node = demo.processes().find(({ command }) => command.includes("\0top-middle\0"));
		const seePanels = (numbers) =>
			see(`panels ${numbers}`, async (leds) => {
				await jump(PICTURE);
				return litPanels(leds).join() === numbers.join();
			});

		await page.getByRole("button", { name: "Dismiss" }).click();
		process.kill(node.pid, "SIGTERM");
		await page.getByText("2 · Offline").waitFor();
		await until("the demo to say so", () => demo.output.includes("top-middle stopped"));
		assert.match(demo.output, /top-middle stopped with status 0/);
		await seePanels([1, 3, 4, 5, 6]);
		await page.getByRole("radio", { name: "Canvas" }).check();
		await seePanels(ALL_PANELS);
		await page.getByRole("radio", { name: "Boards" }).check();
	});
}

async function stopAndStart() {
	for (const [name, directory, reason] of [
		["a second demo on the same data says so", data, /Another demo is using/],
		["a demo whose server cannot start says why", join(scratch, "other"), /server stop.*in use/s],
	])
		await step(name, async () => {
			const second = new Demo(directory, demo.port);

			assert.equal(await second.status(), 1);
			assert.match(second.output, reason);
			assert.deepEqual(second.processes(), []);
		});

	await step(
		"Ctrl-C stops everything, and the page picks up the next run's message",
		async () => {
			const lost = page.getByText("Connection lost");

			demo.pressCtrlC();
			assert.equal(await demo.status(), 0, demo.output);
			assert.deepEqual(demo.processes(), []);
			await lost.waitFor();

			demo = new Demo(data, demo.port);
			await demo.ready();
			await lost.waitFor({ state: "hidden" });
			await seeMessage();
		},
		/net::ERR_|status of 503/,
	);
}

async function signInByHand() {
	await step(
		"a wrong token is refused, and the one in admin.token is not",
		async () => {
			const field = page.getByLabel("Access token");
			const refusal = page.getByRole("alert").getByText("The token is wrong");

			await page.goto(`${demo.origin}/#token=wrong`);
			await refusal.waitFor();
			await page.getByRole("radio", { name: "Token" }).check();
			await field.fill("ผิด");
			await Promise.all([page.waitForResponse("**/session"), field.press("Enter")]);
			await page.locator("button[type=submit][aria-busy=false]").waitFor();
			await refusal.waitFor();
			assert.equal(await field.inputValue(), "ผิด");
			assert.equal(await page.locator("canvas").count(), 0);

			await field.fill(readFileSync(join(data, "admin.token"), "utf8"));
			await field.press("Enter");
			await page.getByText("5 of 6 online").waitFor();
		},
		/status of 401/,
	);
}

async function leave() {
	await step("signing out ends the session", async () => {
		await page.getByRole("button", { name: "Sign out" }).click();
		await page.getByLabel("User name").waitFor();
		await page.reload();
		await page.getByLabel("User name").waitFor();
		assert.equal((await page.request.get(`${demo.origin}/api/v1/session`)).status(), 401);
	});

	await step("SIGINT to the script alone stops everything too", async () => {
		assert.equal(await demo.stop("SIGINT"), 0, demo.output);
		assert.deepEqual(demo.processes(), []);
	});
}

try {
	await watchTheShow();
	await useTheControls();
	await stopAndStart();
	await loseABoard();
	await signInByHand();
	await leave();
} finally {
	await browser.close();
	await demo.stop();
	rmSync(scratch, { recursive: true });
}
