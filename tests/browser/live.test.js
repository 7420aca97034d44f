// The Live page, and what surrounds every page.
import assert from "node:assert/strict";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

await visit(async ({ rig, page, newPage, step }) => {
	const message = page.getByLabel("Message", { exact: true });
	const now = () => rig.get("/walls/shop/now");
	const allDay = { wall: "shop", start: "2020-01-01T00:00", end: "2020-01-02T00:00" };

	async function send(text) {
		await message.fill(text);
		await message.press("Enter");
	}

	await step("with no walls, the page says what to do", async () => {
		await page.getByRole("heading", { name: "Make your first wall" }).waitFor();
		await inspect(page, "live-empty");
	});

	await step("a new wall appears by itself, and takes a default playlist", async () => {
		await rig.node("left");
		await rig.fetch("PUT", "/playlists/day", { items: [{ type: "text", text: "Open" }] });
		await rig.fetch("PUT", "/walls/shop", {
			timezone: "Asia/Bangkok",
			grid: { columns: 2, rows: 1, panel_width: 64, panel_height: 32, nodes: ["left"] },
		});
		await page.getByText("1 of 2 online").waitFor();
		await page.getByText("Nothing is playing.").waitFor();
		await page.getByLabel("Default playlist").selectOption("day");
		await page.getByText("so the default playlist plays").waitFor();
		assert.equal((await now()).playlist, "day");
	});

	await step("it says why, and what is next in the wall's time", async () => {
		const tomorrow = new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10);
		const daily = { ...allDay, playlist: "day", repeat: "FREQ=DAILY" };

		await rig.fetch("PUT", "/schedules/usual", daily);
		await rig.fetch("PUT", "/schedules/sale", { ...daily, priority: 1, brightness: 40 });
		await page.getByText(/sale.* is in force\. It wins over .*usual/).waitFor();
		await page.getByText("sets the brightness to 40%").waitFor();
		await rig.fetch("DELETE", "/schedules/usual");
		await rig.fetch("PATCH", "/schedules/sale", { repeat: null, end: `${tomorrow}T18:45` });
		await page.getByText(/From .*18:45 \(Asia\/Bangkok\)/).waitFor();
	});

	await step("blackout beats a schedule's brightness, and gives it back", async () => {
		for (const [on, brightness] of [
			[true, 0],
			[false, 40],
		]) {
			await page.getByRole("switch", { name: "Blackout" }).setChecked(on);
			await until("the wall", async () => (await now()).brightness === brightness);
		}
	});

	await step("the switch freezes and thaws the wall", async () => {
		for (const frozen of [true, false]) {
			await page.getByRole("switch", { name: "Freeze" }).setChecked(frozen);
			await until("the wall", async () => (await rig.get("/walls/shop")).frozen === frozen);
		}
	});

	await step("markup in a message stays text", async () => {
		const markup = '<img src="x"><b>bold</b> &amp;';

		await page.getByLabel("Show for").selectOption("1 h");
		await send(markup);
		await page.getByRole("listitem").getByText(markup, { exact: true }).waitFor();
		assert.equal(await page.locator("main img, main b").count(), 0);
		assert.equal((await now()).alert.duration_ms, 3_600_000);
		await inspect(page, "live");
	});

	await step("a viewer sees the message, and has nothing to press", async () => {
		const { token } = await (await rig.fetch("PUT", "/tokens/guest", { role: "viewer" })).json();
		const guest = await newPage(token);

		await guest.getByText("Showing").waitFor();
		assert.equal(await guest.locator("main button").count(), 0);
		assert(await guest.getByLabel("Brightness").isDisabled());
		await guest.close();
	});

	await step("a dismissed message gives the show back", async () => {
		await page.getByRole("button", { name: "Dismiss" }).click();
		await page.getByRole("listitem").waitFor({ state: "hidden" });
		assert.equal((await now()).reason, "schedule");
	});

	await step(
		"a refused message shows why beside its field, and is kept",
		async () => {
			const tooLong = "x".repeat(20_001);

			await send(tooLong);
			assert.match(
				await page.locator(".field").getByRole("alert").innerText(),
				/^Message must have at most 20,000 characters/,
			);
			assert.equal(await message.inputValue(), tooLong);
		},
		/status of 422/,
	);

	await step(
		"a revoked token is signed out at once, and what was typed waits for the same person",
		async () => {
			const issue = async () =>
				(await (await rig.fetch("PUT", "/tokens/brief", { role: "editor" })).json()).token;
			const other = await newPage(await issue());
			const notice = other.getByText("Your session has ended");
			const typed = other.getByLabel("Message", { exact: true });

			await typed.fill("Back at two");
			await rig.fetch("DELETE", "/tokens/brief");
			await notice.waitFor();
			await other.keyboard.press("Escape");
			await inspect(other, "sign-in");
			await other.getByRole("radio", { name: "Token" }).check();
			await other.getByLabel("Access token").fill(await issue());
			await other.getByRole("button", { name: "Sign in" }).click();
			await notice.waitFor({ state: "hidden" });
			assert.equal(await typed.inputValue(), "Back at two");
			await typed.press("Enter");
			await until("the message", async () => (await now()).alert?.item.text === "Back at two");
			await other.close();
		},
		/status of 401/,
	);
});
