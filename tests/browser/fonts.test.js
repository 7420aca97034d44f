// The Fonts page, and the pixel editor for glyphs and drawings.
import assert from "node:assert/strict";
import { choose, download } from "./files.js";
import { mouseDrag, pointIn, touchDrag } from "./gestures.js";
import { inspect, visit } from "./visit.js";

await visit(async ({ rig, page, open, step }) => {
	const button = (name) => page.getByRole("button", { name, exact: true });
	const field = (label) => page.getByLabel(label, { exact: true });
	const board = page.getByRole("application");
	const closed = () => page.getByRole("dialog").waitFor({ state: "hidden" });

	await step("a built-in font is copied, and a glyph redrawn by keyboard", async () => {
		await open("fonts/5x7");
		await button("Make a copy").click();
		await field("Name").fill("mine");
		await button("Create").click();
		await page.getByRole("heading", { name: "mine" }).waitFor();
		await page.getByRole("button", { name: "U+0041" }).click();
		await button("Clear all").click();
		for (const key of [
			"Space",
			"Shift+ArrowRight",
			"ArrowDown",
			"Space",
			"Control+z",
			"ArrowDown",
			"Space",
		])
			await board.press(key);
		await button("Shift right").click();
		await inspect(page, "glyph");
		await rig.fetch("PUT", "/fonts/mine/glyphs/A", { rows: Array(7).fill("#") });
		await button("Save").click();
		await page.getByText("Someone else has just changed this character").waitFor();
		assert.equal((await rig.get("/fonts/mine/glyphs/A")).rows[0], "#");
		await rig.fetch("PUT", "/fonts/mine/glyphs/B", { rows: Array(7).fill("#") });
		await button("Save").click();
		await closed();
		assert.deepEqual((await rig.get("/fonts/mine/glyphs/A")).rows.slice(0, 3), [
			".##..",
			".....",
			"..#..",
		]);
	});

	await step("its byte table follows the options", async () => {
		await button("Byte table").click();
		await field("From character").fill("A");
		await field("To character").fill("A");
		await field("First dot").selectOption("lsb");
		await page.getByText("{ 0x06, 0x00, 0x04,").waitFor();
		assert.deepEqual([...(await download(page, button("Raw bytes"))).bytes], [6, 0, 4, 0, 0, 0, 0]);
		await button("Close").click();
	});

	await step("a glyph is added to an empty font, and removed", async () => {
		await open("fonts");
		await button("New pixel font").click();
		await field("Name").fill("icons");
		await field("Start with").selectOption("");
		await field("Rows").fill("3");
		await button("Create").click();
		await field("Character").fill("7");
		await button("Draw").click();
		await button("Fill").click();
		await board.click();
		await button("Save").click();
		await closed();
		assert.deepEqual((await rig.get("/fonts/icons/glyphs/U+0037")).rows, ["##", "##", "##"]);
		await page.getByRole("button", { name: "U+0037" }).click();
		await page.getByRole("button", { name: /Delete.*U\+0037/ }).click();
		await button("Delete").click();
		await page.locator(".glyph-grid > :nth-child(2)").waitFor({ state: "hidden" });
		assert.equal((await rig.get("/fonts/icons")).glyphs, 1);
	});

	await step("a downloaded font can be uploaded again, and deleted", async () => {
		await open("fonts");

		const { name, bytes } = await download(
			page,
			page.getByRole("link", { name: /Download.*mine/ }),
		);

		assert.equal(name, "mine.bdf");
		await choose(page, { "ป้าย.bdf": bytes });
		await page
			.locator(".tile", { hasText: "ป้าย" })
			.getByText(/95.characters/)
			.waitFor();
		await inspect(page, "fonts");
		await page.getByRole("button", { name: /Delete.*ป้าย/ }).click();
		await button("Delete").click();
		await page.locator(".tile", { hasText: "ป้าย" }).waitFor({ state: "hidden" });
	});

	await step("a drawing takes a mouse and a finger, in colour, and gives a table", async () => {
		const dot = (x, y) => pointIn(board, (x + 0.5) / 8, (y + 0.5) / 3);

		await rig.fetch("PUT", "/playlists/art", {
			items: [
				{ type: "bitmap", rows: ["r.......", "........", "........"], palette: { r: "red" } },
			],
		});
		await page.emulateMedia({ reducedMotion: "reduce" });
		await open("playlists/art");
		await page.locator(".item-toggle").click();
		await button("Blue").click();
		await mouseDrag(page, await dot(0, 1), await dot(7, 1));
		await button("Undo").click();
		await button("Redo").click();
		await button("Red").click();
		await button("Fill").click();
		await mouseDrag(page, await dot(3, 2), await dot(3, 2));
		await button("Eraser").click();
		await touchDrag(page, await dot(4, 2), await dot(7, 2));
		await button("Byte table").click();
		await page.getByText("0x80, 0xFF, 0xF0").waitFor();
		await button("Close").click();
		await button("Save").click();
		await page.getByText("All changes are saved.").waitFor();

		const [{ rows, palette }] = (await rig.get("/playlists/art")).items;

		assert.deepEqual(rows, ["#.......", "aaaaaaaa", "####...."]);
		assert.deepEqual(palette, { "#": "#ff0000", a: "#0000ff" });
		await inspect(page, "drawing");
	});
});
