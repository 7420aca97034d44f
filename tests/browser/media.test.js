// The Media page.
import assert from "node:assert/strict";
import { choose, drop, flatPicture } from "./files.js";
import { inspect, visit } from "./visit.js";

await visit(async ({ rig, page, open, step }) => {
	const button = (name) => page.getByRole("button", { name });
	const tile = (text) => page.locator(".tile", { hasText: text });
	const names = async () => (await rig.get("/media")).items.map(({ name }) => name);
	const thumbnailIs = (width) =>
		page.waitForFunction((w) => document.querySelector(".tile img").naturalWidth === w, width);

	await step("a dropped file gets a thumbnail and its size", async () => {
		await open("media");
		await page.getByText("No pictures or videos yet").waitFor();
		await drop(page, "logo.ppm", flatPicture(64, 32, [255, 120, 0]));
		await tile("logo.ppm").getByText("64×32").waitFor();
		await thumbnailIs(64);
	});

	await step("a namesake is replaced only when asked, or kept beside it", async () => {
		await choose(page, { "logo.ppm": flatPicture(48, 32, [0, 120, 255]) });
		await button("Replace").waitFor();
		assert.equal((await rig.get("/media/logo.ppm")).width, 64);
		await button("Replace").click();
		await thumbnailIs(48);
		await choose(page, { "logo.ppm": flatPicture(32, 32, [0, 200, 90]) });
		await button("Keep both").click();
		await tile("logo 2.ppm").getByText("32×32").waitFor();
	});

	await step(
		"a refused file says why, and the next one still goes",
		async () => {
			await choose(page, {
				"notes.png": "Buy milk",
				"ป้าย #1.ppm": flatPicture(9, 3, [200, 0, 80]),
			});
			await tile("ป้าย #1.ppm").waitFor();
			assert.match(await page.getByRole("alert").innerText(), /PNG/);
		},
		/status of 415/,
	);

	await step("a slow upload shows its progress, and can be cancelled", async () => {
		const network = await page.context().newCDPSession(page);
		const limit = (uploadThroughput) =>
			network.send("Network.emulateNetworkConditions", {
				offline: false,
				latency: 0,
				downloadThroughput: -1,
				uploadThroughput,
			});

		await network.send("Network.enable");
		await limit(10_000);
		await choose(page, { "big.ppm": flatPicture(1000, 1000, [9, 9, 9]) });
		await page.getByText(/kB of 3 MB/).waitFor();
		await inspect(page, "media");
		await Promise.all([page.waitForEvent("requestfailed"), button(/Cancel.*big/).click()]);
		await limit(-1);
		assert(!(await names()).includes("big.ppm"));
	});

	await step(
		"a file in use is not deleted, and the refusal names the playlist",
		async () => {
			const confirm = page.getByRole("dialog").getByRole("button", { name: "Delete" });

			await rig.fetch("PUT", "/playlists/day", { items: [{ type: "media", media: "logo.ppm" }] });
			await button(/Delete.*logo\.ppm/).click();
			await confirm.click();
			await page.getByText('in use by playlist "day"').waitFor();
			await rig.fetch("DELETE", "/playlists/day");
			await confirm.click();
			await tile("logo.ppm").waitFor({ state: "hidden" });
			assert.deepEqual(await names(), ["logo 2.ppm", "ป้าย #1.ppm"]);
		},
		/status of 409/,
	);
});
