// The list of playlists, and the editor.
import assert from "node:assert/strict";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { choose, flatPicture } from "./files.js";
import { mouseDrag, pointIn, touchDrag } from "./gestures.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

await visit(async ({ rig, page, open, newPage, step }) => {
	const button = (name) => page.getByRole("button", { name, exact: true });
	const field = (label) => page.getByLabel(label, { exact: true });
	const add = (type) =>
		page.locator(".item-add").last().getByRole("button", { name: type, exact: true }).click();
	const rows = page.locator(".item-list > li");
	const texts = async (name) => (await rig.get(`/playlists/${name}`)).items.map(({ text }) => text);
	const putTexts = (name, ...list) =>
		rig.fetch("PUT", `/playlists/${name}`, { items: list.map((text) => ({ type: "text", text })) });

	async function save(name = "day", how = "Save") {
		await page
			.getByText(/not saved/i)
			.first()
			.waitFor();
		await button(how).click();
		await page.getByText("All changes are saved.").waitFor();
		return rig.get(`/playlists/${name}`);
	}

	const previewIsBlue = () =>
		page.waitForFunction(() => {
			const canvas = document.querySelector(".playlist-preview canvas");
			const { data } = canvas.getContext("2d").getImageData(0, 0, 8, 8);

			return data.some((red, i) => i % 4 === 0 && red < 60 && data[i + 2] > 200);
		});

	await step("a playlist is made and previewed before any wall exists", async () => {
		await open("playlists");
		await button("New playlist").click();
		await field("Name").fill("day");
		await button("Create").click();
		await page.getByText("There is no wall yet").waitFor();
		await add("Text");
		await page.locator("textarea:focus").fill("سلام دنیا!");
		assert.equal(await field("Text").evaluate((box) => getComputedStyle(box).direction), "rtl");
		await field("Background").check();
		await field("Background colour").fill("#0000ff");
		await previewIsBlue();
		await page.waitForRequest((sent) => new URL(sent.url()).searchParams.get("t_ms") > 500);
		// From here on it opens paused, which spares the machine.
		await page.emulateMedia({ reducedMotion: "reduce" });
		await button("Pause").click();
	});

	await step(
		"a wrong value is explained beside its field, and kept",
		async () => {
			await field("Speed").fill("99999");
			await page
				.locator(".field")
				.getByText(/^Speed must be from 0\.1 to 10,000 /)
				.waitFor();
			await button("Save").click();
			await page.getByText("Item 1: Speed must be from 0.1 to 10,000.").waitFor();
			assert.equal(await field("Speed").getAttribute("aria-invalid"), "true");
			await inspect(page, "playlist-refused");
			await field("Speed").fill("20");
			await field("Show for").fill("9000000");
			await page.locator(".field").getByText("Show for must be from 0.001 s to 168 h.").waitFor();
			await field("Show for").fill("");
			await page.getByRole("alert").first().waitFor({ state: "hidden" });
			await page.getByText("Add an item", { exact: true }).waitFor();
			await inspect(page, "playlist-text");
		},
		/status of 422/,
	);

	await step("every type of item can be added and saved", async () => {
		await rig.fetch("PUT", "/walls/shop", {
			timezone: "Asia/Bangkok",
			panels: [{ width: 128, height: 32 }],
		});
		await putTexts("offers", "ลดราคา 50%");
		await add("Picture or video");

		// Closing the item would cancel its upload, so it asks.
		const held = new Promise((hold) => page.route("**/media/logo.ppm", hold, { times: 1 }));

		await choose(page, { "logo.ppm": flatPicture(64, 32, [255, 120, 0]) });

		const upload = await held;

		await Promise.all([
			page.waitForEvent("dialog").then((question) => question.dismiss()),
			page.locator(".item-toggle").last().click(),
		]);
		await upload.continue();
		await page.getByRole("radio", { name: "logo.ppm", checked: true }).waitFor();
		await add("Clock");
		await field("Language").selectOption("th");
		await add("Countdown");
		await field("Count down to").fill("2031-07-01T12:45");
		for (const type of ["Drawing", "Colour", "Test pattern", "Playlist"]) await add(type);
		await field("Playlist").selectOption("offers");
		await field("Show for").fill("2.5");
		await page
			.locator(".playlist-side")
			.getByLabel("Transition", { exact: true })
			.selectOption("fade");
		await field("Shuffle").check();

		const { items, shuffle, transition } = await save();

		assert.deepEqual(
			items.map(({ type }) => type),
			["text", "media", "clock", "countdown", "bitmap", "color", "pattern", "playlist"],
		);
		assert.deepEqual(
			[items[0].text, items[0].speed, items[2].locale, items[3].to, items[7].duration_ms],
			["سلام دنیا!", 20, "th", "2031-07-01T05:45:00Z", 2500],
		);
		assert.deepEqual([shuffle, transition.type], [true, "fade"]);
	});

	await step("zones are placed by mouse and keyboard, and hold items", async () => {
		await open("playlists/offers");
		await page.getByRole("heading", { name: "offers" }).waitFor();
		await add("Zones");
		await page.locator(".zone-panel").getByRole("button", { name: "Text" }).click();
		await field("Text").fill("Gate 4");

		const map = page.locator(".zone-map");

		await map.scrollIntoViewIfNeeded();
		await mouseDrag(page, await pointIn(map, 80 / 128, 1), await pointIn(map, 64 / 128, 0.5));
		await mouseDrag(page, await pointIn(map, 0.25, 0.25), await pointIn(map, 0.25, 0.5));
		await button("Place zone 1").press("ArrowRight");
		await button("Place zone 1").press("Shift+ArrowDown");

		const { x, y, width, height, items } = (await save("offers")).items[1].zones[0];

		assert.deepEqual([x, y, width, height, items[0].text], [1, 8, 64, 17, "Gate 4"]);
		await inspect(page, "playlist-zones");
	});

	await step("items are reordered by mouse, finger and keyboard", async () => {
		const grip = (index) => rows.nth(index).locator(".grip");
		const lands = () => page.locator(".item-list > :nth-child(3).sortable-ghost").waitFor();

		await putTexts("abc", "a", "b", "c");
		await open("playlists/abc");
		await rows.nth(2).waitFor();
		for (const [drag, order] of [
			[mouseDrag, "bca"],
			[touchDrag, "cab"],
		]) {
			// A row cannot be taken hold of while it slides aside.
			await page.locator(".item-list > [style*=transition]").first().waitFor({ state: "detached" });
			await drag(page, await pointIn(grip(0)), await pointIn(grip(2), 0.5, 0.9), lands);
			await save("abc");
			assert.deepEqual(await texts("abc"), [...order]);
		}
		await grip(2).press("ArrowUp");
		await page.getByText("Moved to place 2 of 3.").waitFor();
		await page.keyboard.press("ArrowUp");
		await save("abc");
		assert.deepEqual(await texts("abc"), [..."bca"]);
	});

	await step(
		"two people cannot overwrite each other unawares",
		async () => {
			await putTexts("abc", "followed");
			await rows.getByText("followed").click();
			await field("Text").fill("mine");
			// The other person's save arrives just ahead of this one.
			await page.route("**/playlists/abc", async (route) => {
				if (route.request().method() === "PUT") await putTexts("abc", "theirs");
				await route.continue();
			});
			await button("Save").click();
			await page.getByText(/Theirs has 1 item.*theirs/).waitFor();
			await page.unrouteAll({ behavior: "wait" });
			assert.equal(await field("Text").inputValue(), "mine");
			assert.deepEqual(await texts("abc"), ["theirs"]);
			await save("abc", "Save mine over theirs");
			assert.deepEqual(await texts("abc"), ["mine"]);

			await field("Text").fill("mine again");
			await putTexts("abc", "theirs again");
			await button("Save mine as a copy").click();
			await button("Create").click();
			await page.getByRole("heading", { name: "abc copy" }).waitFor();
			assert.deepEqual(
				[await texts("abc"), await texts("abc copy")],
				[["theirs again"], ["mine again"]],
			);
		},
		/status of 412/,
	);

	await step(
		"a playlist that is deleted under an edit can be saved again",
		async () => {
			await rows.getByText("mine again").click();
			await field("Text").fill("rescued");
			await rig.fetch("DELETE", "/playlists/abc copy");
			await save("abc copy", "Save it again");
			assert.deepEqual(await texts("abc copy"), ["rescued"]);
		},
		/status of 404/,
	);

	await step("a viewer can look into an item, and change nothing", async () => {
		const { token } = await (await rig.fetch("PUT", "/tokens/guest", { role: "viewer" })).json();
		const guest = await newPage(token);

		await guest.emulateMedia({ reducedMotion: "reduce" });
		await open("playlists/abc", guest);
		await guest.locator(".item-toggle").click();
		assert(await guest.getByLabel("Text", { exact: true }).isDisabled());
		assert.equal(await guest.getByRole("button", { name: /Save|Move|Remove|Clock/ }).count(), 0);
		await guest.close();
	});

	await step("an import says which encoding it guessed, and can be undone", async () => {
		await open("playlists");
		await button("Import messages").click();
		await choose(page, { "offers.txt": Buffer.from("cac7d1cab4d5a4c3d1ba0d0a", "hex") });
		await button("Import").click();
		await page.getByText("Thai (Windows-874) was guessed").waitFor();
		assert.equal((await texts("offers"))[2], "สวัสดีครับ");
		await button("Undo import").click();
		await button("Cancel").click();
		assert.equal((await texts("offers")).length, 2);
	});

	await step("a variable is set, given an end and deleted", async () => {
		await button("New variable").click();
		await field("Name").fill("queue");
		await field("Value").fill("42");
		await field("Expires").selectOption("In 1 h");
		await button("Save").click();
		await page.getByRole("cell", { name: "42", exact: true }).waitFor();
		assert(Date.parse((await rig.get("/variables/queue")).expires) > Date.now());
		await inspect(page, "playlists");
		await page.getByRole("button", { name: /Delete.*queue/ }).click();
		await button("Delete").click();
		await page.getByRole("table").waitFor({ state: "hidden" });
	});

	await step(
		"a duplicate never replaces a namesake",
		async () => {
			await page.locator(".tile").first().getByRole("button", { name: "Duplicate" }).click();
			await button("Create").click();
			await page.getByText("Name is taken").waitFor();
			await field("Name").fill("night");
			await button("Create").click();
			await rows.getByText("theirs again").waitFor();
		},
		/status of 412/,
	);

	await step(
		"an item that fails on the wall is pointed out",
		async () => {
			const { sha256 } = await (
				await rig.fetch("PUT", "/media/lost", flatPicture(7, 7, [1, 2, 3]))
			).json();

			rmSync(join(rig.data, "files", sha256));
			await rig.fetch("PUT", "/playlists/night", { items: [{ type: "media", media: "lost" }] });
			await rig.fetch("PATCH", "/walls/shop", { default_playlist: "night" });
			await until("the failure", async () => (await rig.get("/failures")).items.length);
			await page.getByText(/Item 1: .* It is being skipped/).waitFor();
		},
		/status of (415|5..)/,
	);
});
