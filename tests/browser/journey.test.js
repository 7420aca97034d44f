// A new owner's first journey, all in the browser: from signing in to a picture on the boards.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { choose } from "./files.js";
import { mouseDrag, pointIn } from "./gestures.js";
import { alike, readLeds } from "./leds.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

/** The page draws an LED that is off as dark grey. */
const UNLIT = 22;

const bars = (...format) =>
	execFileSync("ffmpeg", [
		..."-loglevel error -f lavfi -i rgbtestsrc=size=192x64 -frames:v 1 -pix_fmt rgb24".split(" "),
		...format,
		"-",
	]);

/** A zone where midnight is hours away, so that the day cannot end during the test. */
const timeZone = ["Asia/Bangkok", "America/New_York"].find((timeZone) => {
	const hour = Number(new Date().toLocaleString("en-GB", { timeZone, hour: "2-digit" }));

	return hour >= 3 && hour < 21;
});

await visit(async ({ rig, page, step }) => {
	const field = (label) => page.getByLabel(label, { exact: true });
	const press = (name) => page.getByRole("button", { name, exact: true }).click();
	const go = (name) => page.getByRole("link", { name, exact: true }).first().click();

	await step("sign in", async () => {
		await press("Sign out");
		await page.getByRole("radio", { name: "Token" }).check();
		await field("Access token").fill(rig.token);
		await press("Sign in");
		await go("Set up a wall");
	});

	await step("make a wall", async () => {
		await Promise.all([
			rig.node("top", "hub75:64x32,chain=3"),
			rig.node("under", "hub75:64x32,chain=3"),
		]);
		await press("New wall");
		await page.getByRole("option", { name: "192×32 (2 nodes)" }).waitFor({ state: "attached" });
		await field("Name").fill("window");
		await field("Boards across").fill("1");
		await field("Boards down").fill("2");
		await field("Time zone").selectOption(timeZone);
		await press("Create");
		await page.getByRole("cell", { name: "0, 32" }).waitFor();
	});

	await step("upload a picture", async () => {
		await go("Media");
		await choose(page, { "bars.png": bars("-f", "image2pipe", "-c:v", "png") });
		await page.locator(".tile", { hasText: "bars.png" }).waitFor();
	});

	await step("build a playlist", async () => {
		await go("Playlists");
		await press("New playlist");
		await field("Name").fill("Opening");
		await press("Create");
		await press("Picture or video");
		await page.getByRole("radio", { name: "bars.png" }).check();
		await press("Save");
		await until("the item", async () => (await rig.get("/playlists/Opening")).items.length === 1);
		await page.getByText("All changes are saved.").waitFor();
	});

	await step("drag it onto today", async () => {
		const today = page.locator(
			`[data-date="${new Date().toLocaleDateString("sv", { timeZone })}"]`,
		);

		assert.equal((await rig.get("/walls/window/now")).reason, "dark");
		await go("Schedule");
		await page.setViewportSize({ width: 1280, height: 1400 });
		await page.getByRole("radio", { name: "Month" }).check();
		await page.locator("[data-date]").nth(27).waitFor();
		await page.getByText("Nothing is scheduled yet").waitFor();
		await mouseDrag(
			page,
			await pointIn(page.locator("[data-playlist=Opening]")),
			await pointIn(today),
		);
		await until("the schedule", async () => (await rig.get("/walls/window/now")).schedule);
	});

	await step("see it on the boards", async () => {
		const wanted = bars("-f", "rawvideo").map((value) => Math.max(value, UNLIT));

		await go("Live");
		await page.getByText(/Opening.* is in force/).waitFor();
		await page.getByRole("radio", { name: "Boards", checked: true }).waitFor();
		await until("the picture", async () => alike(await readLeds(page), wanted));
		await inspect(page, "journey");
	});
});
