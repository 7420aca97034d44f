// The Reports page, over plays that a wall really makes.
import assert from "node:assert/strict";
import { download } from "./files.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

const TEXTS = ["ลดราคา 50%", "خوش آمدید", "<b>Fresh bread"];
const WALLS = ["door", "hall", "kiosk", "lobby", "roof", "till"];

await visit(async ({ rig, page, open, step }) => {
	const log = page.getByRole("table", { name: "Log" });
	const field = (label) => page.getByLabel(label, { exact: true });

	await step("with no plays, the page says so", async () => {
		await open("reports");
		await page.getByRole("heading", { name: "Nothing was shown" }).waitFor();
	});

	await step("the log comes in pages", async () => {
		const items = TEXTS.map((text) => ({ type: "text", text, duration_ms: 600 }));

		await rig.fetch("PUT", "/playlists/adverts", { items });
		await rig.fetch("PUT", "/playlists/unused", { items });
		for (const wall of WALLS)
			await rig.fetch("PUT", `/walls/${wall}`, {
				timezone: "Asia/Bangkok",
				default_playlist: "adverts",
				grid: { columns: 1, rows: 1, panel_width: 32, panel_height: 16 },
			});
		await until("a first page whose plays have all ended", async () => {
			const later = (await rig.get("/plays")).items.slice(25);

			return WALLS.every((wall) => later.some((play) => play.wall === wall));
		});
		for (const wall of WALLS)
			await rig.fetch("PATCH", `/walls/${wall}`, { default_playlist: null });
		await page.getByRole("button", { name: "Refresh" }).click();
		await log.getByText(TEXTS[2], { exact: true }).first().waitFor();
		await inspect(page, "reports");

		const first = await log.innerText();

		await page.getByRole("button", { name: "Log: next page" }).click();
		await until("the second page", async () => (await log.innerText()) !== first);
		await page.getByRole("button", { name: "Log: previous page" }).click();
		await until("the first page", async () => (await log.innerText()) === first);
	});

	await step("a wall's totals and times are its own", async () => {
		const { items, totals } = await rig.get("/plays?wall=door");
		const time = new Date(Date.parse(items[0].start) + 7 * 3_600_000).toISOString().slice(11, 19);

		await field("Wall").selectOption("door");
		await page.getByRole("definition").getByText(`${totals.runs}`, { exact: true }).waitFor();
		await log.getByText(time).first().waitFor();
		assert.equal(await log.getByRole("row").count(), 1 + items.length);
	});

	await step("the CSV has what the filters match", async () => {
		const { bytes } = await download(page, page.getByRole("button", { name: "Download CSV" }));

		assert.deepEqual(
			bytes,
			Buffer.from(await (await rig.fetch("GET", "/plays.csv?wall=door")).arrayBuffer()),
		);
		await field("Playlist").selectOption("unused");
		await page.getByRole("heading", { name: "Nothing was shown" }).waitFor();
	});

	await step("days start at the wall's midnight, and must be in order", async () => {
		const asked = page.waitForRequest(/from=2020-02-29T17%3A00%3A00Z&to=2020-03-31T17%3A00%3A00Z/);

		await field("First day").fill("2020-03-01");
		await field("Last day").fill("2020-02-01");
		await page.getByText("The last day must not be before the first.").waitFor();
		await field("Last day").fill("2020-03-31");
		await asked;
	});
});
