// The names of time zones, and a zone that the server cannot load.
import assert from "node:assert/strict";
import { cpSync, rmSync } from "node:fs";
import { launchBrowser, openPage } from "./browser.js";
import { Rig } from "./rig.js";
import { inspect, stepper } from "./visit.js";
import { until } from "./wait.js";

const errors = [];
const step = stepper(errors);
const rig = new Rig();
const browser = await launchBrowser();
const zones = `${rig.scratch}/zones`;

try {
	for (const file of ["tzdata.zi", "zone.tab", "Asia/Kolkata", "Europe/Kyiv"])
		cpSync(`/usr/share/zoneinfo/${file}`, `${zones}/${file}`, { dereference: true });
	process.env.TZDIR = zones;
	await rig.start();

	const page = await openPage(browser, errors, { timezoneId: "Asia/Calcutta" });
	const field = page.getByLabel("Time zone");
	const button = (name) => page.getByRole("button", { name }).first();

	await step("a browser with an old name makes a wall with today's", async () => {
		await page.goto(`${rig.origin}/#token=${rig.token}`);
		await page.getByRole("link", { name: "Walls", exact: true }).click();
		await button("New wall").click();
		await page.getByLabel("Name", { exact: true }).fill("shop");
		await field.getByText("Europe/Kyiv").waitFor({ state: "attached" });
		assert.equal(await field.locator(":checked").textContent(), "Asia/Kolkata");
		assert.doesNotMatch(await field.textContent(), /Calcutta|Saigon|Kiev/);
		await page.getByLabel("Name", { exact: true }).press("Enter");
		await page.getByRole("heading", { name: "shop" }).waitFor();
		assert.equal((await rig.get("/walls/shop")).timezone, "Asia/Kolkata");
	});

	await step(
		"every page says that a zone is missing, until another is chosen",
		async () => {
			const banner = page.getByRole("alert").getByText(/shop.* needs attention/);
			const causes = page.getByRole("alert").filter({ hasText: '"Asia/Kolkata" cannot be loaded' });

			await rig.server.stop();
			rmSync(`${zones}/Asia/Kolkata`);
			await rig.start();
			await banner.waitFor();
			await page.getByRole("link", { name: "Schedule" }).click();
			await until("the page's own refusal", async () => (await causes.count()) === 2);
			await page.getByRole("link", { name: "Live" }).click();
			await page.getByRole("switch", { name: "Blackout" }).waitFor();
			await inspect(page, "missing-zone");
			await rig.fetch("PATCH", "/walls/shop", { timezone: "Europe/Kiev" });
			await banner.waitFor({ state: "detached" });
			await page.getByText("Nothing is playing.").waitFor();
		},
		/net::ERR_|status of 503/,
	);
} finally {
	await browser.close();
	await rig.close();
}
