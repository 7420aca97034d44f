// The Schedule page. In the week that it plans, the browser's clock skips from 02:45 to 03:45 on
// Sunday, and the wall's does not.
import assert from "node:assert/strict";
import { utimesSync, writeFileSync } from "node:fs";
import { download } from "./files.js";
import { mouseDrag, pointIn } from "./gestures.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

const THAI = "โปรโมชั่น";
const PERSIAN = "منوی ناهار";
const MARKUP = "<img src=x>";

await visit(async ({ rig, page, open, newPage, step }) => {
	const dialog = page.getByRole("dialog");
	const preview = page.getByRole("region", { name: "Preview" });
	const table = page.getByRole("table", { name: "All schedules" });
	const field = (label) => dialog.getByLabel(label, { exact: true });
	const button = (name, within = page) => within.getByRole("button", { name, exact: true });
	const entry = (title, day, on = page) =>
		on.locator(".calendar-entry", { hasText: new RegExp(`^${title}\\w+, ${day} Sep`) });
	const url = (name) => `/schedules/${encodeURIComponent(name)}`;
	const put = (name, fields) => rig.fetch("PUT", url(name), { wall: "shop", ...fields });
	const at = (day, time) => `2027-09-${day}T${time}`;

	async function stored(name, wanted) {
		await until(name, async () =>
			(await rig.get("/schedules")).items.some((one) => one.name === name),
		);

		const schedule = await rig.get(url(name));

		assert.deepEqual(schedule, { ...schedule, ...wanted });
	}

	async function submit(name = "Save") {
		await button(name, dialog).click();
		await dialog.waitFor({ state: "hidden" });
	}

	async function middle(locator) {
		await locator.hover();
		return pointIn(locator);
	}

	/** A point in the quarter of an hour that starts then. */
	const slot = (day, hour) =>
		pointIn(page.locator(`[data-date="2027-09-${day}"]`).last(), 0.5, (hour + 0.125) / 24);
	const drag = (from, to) => mouseDrag(page, from, to);

	async function lookAt(day, time, on = page) {
		await on.getByLabel("Preview date").fill(`2027-09-${day}`);
		await on.getByLabel("Preview time").fill(time);
	}

	await step("it says what to do first, and shows what fills the gaps", async () => {
		await open("schedule");
		await page.getByRole("heading", { name: "Make a wall first" }).waitFor();
		for (const name of ["Welcome", THAI, PERSIAN, MARKUP])
			await rig.fetch("PUT", `/playlists/${encodeURIComponent(name)}`, {
				items: [{ type: "color", color: name === PERSIAN ? "red" : "blue" }],
			});
		await rig.fetch("PUT", "/walls/shop", {
			timezone: "Asia/Bangkok",
			latitude: 13.75,
			longitude: 100.5,
			grid: { columns: 1, rows: 1, panel_width: 64, panel_height: 32 },
		});
		await page.getByText("Nothing is scheduled yet").waitFor();
		await page.getByLabel("In the gaps, play").selectOption("Welcome");
		await lookAt(22, "12:30");
		await page.getByRole("heading", { name: /20.*26 Sept 2027/ }).waitFor();
		await page
			.getByText(/Default: .Welcome/)
			.first()
			.waitFor();
	});

	await step("a playlist is dropped, stretched and moved, in the wall's time", async () => {
		await drag(await middle(page.locator(`[data-playlist="${MARKUP}"]`)), await slot(26, 3));
		await stored(MARKUP, { playlist: MARKUP, start: at(26, "03:00"), end: at(26, "04:00") });
		// The calendar is drawn afresh with the table.
		await table.getByText(/03:00–04:/).waitFor();
		await entry(MARKUP, 26).hover();
		await drag(await middle(entry(MARKUP, 26).locator(".calendar-end")), await slot(26, 5.75));
		await until("the new end", async () => (await rig.get(url(MARKUP))).end > at(26, "05:30"));
		await table.getByText(/03:00–06:/).waitFor();
		await drag(await slot(26, 4), await slot(25, 15));
		await table.getByText(/14:00–17:/).waitFor();
		await stored(MARKUP, { start: at(25, "14:00") });
		assert.equal(await page.locator("main img").count(), 0);
	});

	await step("a drag makes a series, which is set in plain words", async () => {
		await drag(await slot(20, 9), await slot(20, 16.75));
		await field("Playlist").selectOption(THAI);
		await field("Repeat").selectOption("weekdays");
		await field("Stops").selectOption("until");
		await field("Last date").fill("2028-06-30");
		await dialog.getByText("Weekdays until 30 June").waitFor();
		await inspect(page, "schedule-editor");
		await submit();
		await stored(THAI, {
			start: at(20, "09:00"),
			end: at(20, "17:00"),
			repeat: "FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;UNTIL=20280630",
		});
	});

	await step("a move or a delete asks whether the series is meant", async () => {
		await entry(THAI, 21).click();
		await button("Delete", dialog).click();
		await dialog.getByRole("heading", { name: /^Delete/ }).waitFor();
		await submit("Delete");
		await entry(THAI, 21).waitFor({ state: "hidden" });

		await drag(await slot(23, 10), await slot(23, 12));
		await submit("Cancel");
		await entry(THAI, 23).getByText("09:00–17:00").waitFor();

		await drag(await slot(23, 10), await slot(23, 9));
		await dialog.getByLabel("The whole series").check();
		await submit("Change");
		await stored(THAI, { start: at(20, "08:00"), end: at(20, "16:00"), except: ["2027-09-21"] });
		await entry(THAI, 24).getByText("08:00–16:00").waitFor();

		await drag(await slot(24, 10), await slot(24, 12));
		await submit("Change");
		await stored(`${THAI} (${at(24, "08:00")})`, { start: at(24, "10:00"), repeat: null });
		await table.getByText(at(24, "08:00")).waitFor();
	});

	await step("the keyboard keeps its place when the calendar is redrawn first", async () => {
		const changed = entry(THAI, 22).filter({ hasText: "08:00–14:00" });

		await entry(THAI, 22).press("Enter");
		await field("End time").fill("14:00");
		await field("The whole series").check();
		await page.route("**/schedules/*", async (route) => {
			const response = await route.fetch();

			if (route.request().method() !== "GET") await changed.waitFor();
			await route.fulfill({ response });
		});
		await field("End time").press("Enter");
		await changed.and(page.locator(":focus")).waitFor();
		await page.unrouteAll({ behavior: "wait" });
	});

	await step("the dialog changes a series, and gives the keyboard its place back", async () => {
		await entry(THAI, 22).press("Enter");
		await field("End time").fill("15:00");
		await field("The whole series").check();
		assert.equal(await field("Start date").inputValue(), "2027-09-20");
		await field("End time").press("Enter");
		await entry(THAI, 22).and(page.locator(":focus")).getByText("08:00–15:00").waitFor();
		await stored(THAI, { start: at(20, "08:00"), end: at(20, "15:00") });
	});

	await step("the keyboard alone dims the wall from sunset", async () => {
		await lookAt(20, "18:00");
		await button("New schedule").press("Enter");
		await field("Play").press("ArrowRight");
		await field("Starts at").press("End");
		await field("Start offset").fill("-30");
		await field("End time").fill("23:00");
		await field("Repeat").press("ArrowDown");
		await field("End time").press("Enter");
		await stored("Brightness 30%", {
			playlist: null,
			brightness: 30,
			start: at(20, "sunset-00:30"),
			end: at(20, "23:00"),
			repeat: "FREQ=DAILY",
		});
	});

	await step("it shows who wins an overlap and why, at any instant", async () => {
		const red = (canvas) => canvas.getContext("2d").getImageData(1, 1, 1, 1).data[0] > 128;

		await put("Closed", {
			off: true,
			start: at(20, "23:00"),
			end: at(21, "02:00"),
			repeat: "FREQ=DAILY",
		});
		await put("Lunch", { playlist: PERSIAN, start: at(22, "12:00"), end: at(22, "14:00:30") });
		await entry(THAI, 22).getByText(`Gives way to \u2068${PERSIAN}`).waitFor();
		const { x, y } = await slot(22, 5);

		await page.mouse.click(x, y);
		await preview.getByText("so the default playlist plays").waitFor();
		await page.getByLabel("Time of day").fill("750");
		await preview.getByText(/Lunch.* wins over .* started later/).waitFor();
		await until("the red picture", () => preview.locator("canvas").evaluate(red));
		await inspect(page, "schedule");

		await entry(PERSIAN, 22).press("Enter");
		await dialog.getByText("More").click();
		await field("Priority").fill("-1");
		await submit();
		await entry(PERSIAN, 22).getByText("Hidden by").waitFor();
		await stored("Lunch", { priority: -1, end: at(22, "14:00:30") });
		await preview.getByText(/wins over .*Lunch.* higher priority/).waitFor();
	});

	await step(
		"a refusal and a conflict each keep what was typed",
		async () => {
			await entry(PERSIAN, 22).click();
			await field("End time").fill("11:00");
			await button("Save", dialog).click();
			await dialog.locator(".field").getByText("The end must come after the start").waitFor();
			assert.equal(await dialog.getByRole("alert").count(), 1);
			await field("End time").fill("15:00");
			await field("Repeat").selectOption("weekly");
			await button("Wednesday", dialog).click();
			await button("Save", dialog).click();
			await dialog.locator(".field").getByText("Choose at least one day.").waitFor();
			await button("Friday", dialog).click();
			await field("End date").fill("2028-09-22");
			await button("Save", dialog).click();
			await dialog.locator(".field").getByText("It would start again long before").waitFor();
			await field("End date").fill("2027-09-22");
			await rig.fetch("PATCH", url("Lunch"), { end: at(22, "13:30") });
			await button("Save", dialog).click();
			await dialog.getByText("Someone else has changed").waitFor();
			assert.equal(await field("End time").inputValue(), "15:00");
			await stored("Lunch", { end: at(22, "13:30") });
			await button("Load their version").click();
			await button("Delete", dialog).waitFor();
			assert.equal(await field("End time").inputValue(), "13:30");
			await submit("Cancel");
		},
		/status of (422|412)/,
	);

	await step(
		"an import asks about its dates, and its rule outlives an edit",
		async () => {
			const file = `${rig.scratch}/plan.csv`;
			const repeat = "FREQ=MONTHLY;BYDAY=MO,TU,WE,TH,FR;BYSETPOS=-1";
			const csv = `name,playlist,start,end,repeat\nPayday,Welcome,04/03/2027 09:00,04/03/2027 10:00,"${repeat}"`;

			await button("Import").click();
			writeFileSync(file, csv.replace("Welcome", "Welcom"));
			await dialog.locator("input[type=file]").setInputFiles(file);
			await button("Import", dialog).click();
			await dialog.getByLabel("Day first").check();
			await button("Import", dialog).click();
			await dialog
				.getByRole("alert")
				.getByText(/Welcom.*Nothing was imported/)
				.waitFor();
			writeFileSync(file, csv);
			utimesSync(file, 1e9, 1e9);
			await button("Import", dialog).click();
			await dialog.getByText("Choose it again").waitFor();
			await dialog.locator("input[type=file]").setInputFiles(file);
			await button("Import", dialog).click();
			await dialog.getByLabel("Month first").check();
			await inspect(page, "schedule-import");
			await button("Import", dialog).click();
			await dialog.getByText("1 schedule added").waitFor();
			await submit("Done");
			await page.getByRole("button", { name: /Edit .*Payday/ }).click();
			await field("Start time").fill("10:00");
			await submit();
			await stored("Payday", { start: "2027-04-03T10:00", end: "2027-04-03T11:00", repeat });
		},
		/status of 422/,
	);

	await step("the export is the wall's calendar", async () => {
		const { bytes } = await download(page, page.getByRole("link", { name: "Export" }));

		assert.match(String(bytes), /RRULE:.*BYSETPOS=-1/);
	});

	await step("in a month, a drag keeps the time of day", async () => {
		await page.getByRole("radio", { name: "Month", exact: true }).check();
		await entry("Welcome", 30).waitFor();
		await drag(
			await middle(entry(MARKUP, 25)),
			await middle(page.locator('[data-date="2027-09-18"]')),
		);
		await table.getByText("18 Sept 2027").waitFor();
		await stored(MARKUP, { start: at(18, "14:00") });
		await inspect(page, "schedule-month");
		await page.getByRole("radio", { name: "List" }).check();
		await inspect(page, "schedule-list");
	});

	await step("a viewer can look, and not change", async () => {
		const { token } = await (await rig.fetch("PUT", "/tokens/guest", { role: "viewer" })).json();
		const guest = await newPage(token);

		await open("schedule/shop", guest);
		await lookAt(22, "01:00", guest);
		await guest.getByText("Switched off").waitFor();
		await entry(THAI, 22, guest).click();
		await guest.getByText(new RegExp(`${THAI}.* plays`)).waitFor();
		assert.equal(await guest.getByRole("button", { name: /New|Import|Edit|^Schedule/ }).count(), 0);
		await guest.close();
	});
});
