// The dashboard's main jobs in Firefox, as steps that each start where the last one ended.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { mouseDrag, pointIn } from "../browser/gestures.js";
import { alike, preview, readLeds, textShift } from "../browser/leds.js";
import { Rig } from "../browser/rig.js";
import { stepper } from "../browser/visit.js";
import { until } from "../browser/wait.js";
import { launchFirefox, openPage } from "./firefox.js";
import { Person } from "./person.js";

const DESKTOP = { width: 1280, height: 1400 };
const LOOKS = { phone: { width: 390, height: 844 }, desktop: DESKTOP };
const MESSAGE = "Open เปิด";

/** Those that no job visits, with words that show once each has loaded. */
const OTHER_PAGES = {
	playlists: "Same",
	fonts: "9x16",
	walls: "demo",
	health: "front",
	"settings/accounts": "owner",
	"settings/password": "Present password",
	"settings/inputs": "Nothing listens",
	"settings/changes": "bars.png",
	"settings/reference": "/walls/{name}",
};

/** The page draws an LED that is off as dark grey. */
const UNLIT = 22;

const bars = (...format) =>
	execFileSync("ffmpeg", [
		..."-loglevel error -f lavfi -i rgbtestsrc=size=192x64 -frames:v 1 -pix_fmt rgb24".split(" "),
		...format,
		"-",
	]);

async function doJobs(rig, person, step) {
	const { page } = person;
	const items = async () => (await rig.get("/playlists/Opening")).items;
	const open = (path) => page.evaluate((hash) => location.assign(hash), `#/${path}`);

	async function leds() {
		const canvas = await person.find(".leds canvas");

		return readLeds({ locator: () => canvas });
	}

	async function savePlaylist() {
		await person.sees("Not saved yet.");
		await person.press("Save");
		await person.sees("All changes are saved.");
	}

	/** Fails if the page scrolls sideways, and saves screenshots if SCREENSHOTS names a directory. */
	async function inspect(title) {
		for (const [name, viewport] of Object.entries(LOOKS)) {
			await page.setViewport(viewport);

			const excess = await page.evaluate(async () => {
				for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
				return document.documentElement.scrollWidth - document.documentElement.clientWidth;
			});

			if (process.env.SCREENSHOTS)
				await page.screenshot({
					path: `${process.env.SCREENSHOTS}/firefox-${title}-${name}.png`,
					fullPage: true,
				});
			assert.equal(excess, 0, `${title} scrolls sideways on a ${name}`);
		}
	}

	await step(
		"sign in, and stay signed in over a reload",
		async () => {
			await rig.fetch("PUT", "/users/owner", { role: "admin", password: "correct horse" });
			await page.goto(rig.origin);
			await person.fill("User name", "owner");
			await inspect("sign-in");
			await person.fill("Password", "correct horse\n");
			await person.sees("Make your first wall");
			await page.reload();
			await person.sees("Make your first wall");
		},
		/^401 for .*\/session$/,
	);

	await step("make a wall with a node", async () => {
		await rig.node("front", "hub75:64x32,chain=6,rows=2");
		await person.press("Set up a wall");
		await person.press("New wall");
		await person.find("select", "192×64");
		await person.fill("Name", "demo");
		await person.fill("Boards across", "1");
		await person.fill("Boards down", "1");
		await person.choose("Time zone", "Asia/Bangkok");
		await inspect("new-wall");
		await person.submit("Create");
		await person.find("td", "0, 0");
		await inspect("wall");

		const { width, height, timezone, panels } = await rig.get("/walls/demo");

		assert.deepEqual([width, height, timezone, panels[0].node], [192, 64, "Asia/Bangkok", "front"]);
	});

	await step("write a message, and see it on the boards", async () => {
		await person.press("Playlists");
		await person.press("New playlist");
		await person.fill("Name", "Opening");
		await person.submit("Create");
		await person.press("Text");
		await person.fill("Text", MESSAGE);
		await person.choose("Movement", "still");
		await savePlaylist();
		await inspect("playlist");
		assert.equal((await items())[0].text, MESSAGE);

		const wanted = await preview(rig, "Opening", 0);

		await person.press("Live");
		await person.choose("Default playlist", "Opening");
		await person.find("canvas", "The light that the boards give");
		await until("the message", async () => textShift(await leds(), wanted) === 0);
		await inspect("live");
	});

	await step("send an alert, and dismiss it", async () => {
		const show = await preview(rig, "Opening", 0);

		await person.choose("Show for", "");
		await person.fill("Message", "FIRE\n");
		await person.find("li", "FIRE");
		await rig.fetch("PUT", "/playlists/Same", {
			items: [(await rig.get("/walls/demo/now")).alert.item],
		});

		const alert = await preview(rig, "Same", 0);

		await until("the alert", async () => textShift(await leds(), alert) === 0);
		await person.press("Dismiss FIRE");
		await until("the show", async () => textShift(await leds(), show) === 0);
	});

	await step("upload a picture, and see it in a preview", async () => {
		const png = bars("-f", "image2pipe", "-c:v", "png");
		const wanted = bars("-f", "rawvideo").map((value) => Math.max(value, UNLIT));

		writeFileSync(`${rig.scratch}/bars.png`, png);
		await person.press("Media");
		await (await person.find(".drop-zone", "Drop")).uploadFile(`${rig.scratch}/bars.png`);
		await page.waitForFunction(() => document.querySelector(".tile img")?.naturalWidth);
		await inspect("media");
		assert.deepEqual(
			Buffer.from(await (await rig.fetch("GET", "/media/bars.png/file")).arrayBuffer()),
			png,
		);

		await open("playlists/Opening");
		await person.press("Picture or video");
		await (await person.find("label *", "bars.png")).evaluate((name) => name.click());
		await until("the picture", async () => alike(await leds(), wanted));
		await savePlaylist();
	});

	await step(
		"a number with letters in it, which Firefox lets in, is not saved as none",
		async () => {
			await person.fill("Show for", "7s");
			await person.press("Save");
			await person.find("input:focus:invalid");
			await person.fill("Show for", "7");
			await savePlaylist();
			assert.equal((await items())[1].duration_ms, 7000);
		},
	);

	await step("reorder by dragging", async () => {
		await page.reload();

		const from = await person.find(".item-list > :nth-child(1) .grip");
		const to = await person.find(".item-list > :nth-child(2) .grip");

		await mouseDrag(page, await pointIn(from), await pointIn(to, 0.5, 0.9), () =>
			page.waitForSelector(".item-list > :nth-child(2).sortable-ghost"),
		);
		await savePlaylist();
		assert.deepEqual(
			(await items()).map(({ type }) => type),
			["media", "text"],
		);
	});

	await step("make a schedule, typing its dates and times", async () => {
		await person.press("Schedule");
		await person.press("New schedule");
		await person.choose("Playlist", "Opening");
		await person.fill("Start date", "03012027");
		await person.fill("Start time", "0930A");
		await person.fill("End date", "03012027");
		await person.fill("End time", "0515P");
		await person.choose("Repeat", "daily");
		await inspect("schedule-editor");
		await person.submit("Save");

		const [{ playlist, start, end, repeat }] = (await rig.get("/schedules")).items;

		assert.deepEqual(
			[playlist, start, end, repeat],
			["Opening", "2027-03-01T09:30", "2027-03-01T17:15", "FREQ=DAILY"],
		);
	});

	await step("drag a playlist onto the calendar", async () => {
		await person.fill("Preview date", "03032027");
		await person.find(".calendar-entry", "Opening");

		const day = (await page.$$('[data-date="2027-03-03"]')).at(-1);

		await mouseDrag(
			page,
			await pointIn(await person.find("[data-playlist=Same]")),
			await pointIn(day, 0.5, 6.125 / 24),
		);
		await person.find(".calendar-entry", "Same");
		await inspect("schedule");
		assert.equal((await rig.get("/schedules/Same")).start, "2027-03-03T06:00");
	});

	await step("edit a glyph", async () => {
		await open("fonts/5x7");
		await person.press("Make a copy");
		await person.fill("Name", "mine");
		await person.submit("Create");
		await (await person.find('button[title="U+0041"]')).click();
		await person.press("Clear all");

		const board = await person.find("[role=application]");
		const dot = (x, y) => pointIn(board, (x + 0.5) / 5, (y + 0.5) / 7);

		await mouseDrag(page, await dot(0, 1), await dot(4, 1));
		await inspect("glyph");
		await person.submit("Save");
		await inspect("font");
		assert.deepEqual((await rig.get("/fonts/mine/glyphs/A")).rows.slice(0, 3), [
			".....",
			"#####",
			".....",
		]);
	});

	await step("read a report, and save it", async () => {
		await person.press("Reports");
		await person.choose("Period", "week");
		await person.find("td", "FIRE");
		await inspect("reports");

		const { name, bytes } = await person.download("Download CSV");

		assert.match(name, /^plays_.*\.csv$/);
		assert.match(`${bytes}`, new RegExp(`"${MESSAGE}".*"FIRE"`, "s"));
	});

	await step("every other page opens", async () => {
		for (const [path, words] of Object.entries(OTHER_PAGES)) {
			await open(path);
			await person.sees(words);
			await inspect(path.replace("/", "-"));
		}
	});

	await step("download a backup that restores", async () => {
		await open("settings/backup");
		await person.sees("Keep it as you would a password");
		await inspect("backup");

		const { name, bytes } = await person.download("Download a backup");
		const { restored } = await (await rig.fetch("POST", "/restore", bytes)).json();

		assert.match(name, /\.tar$/);
		assert.deepEqual([restored.walls, restored.media, restored.schedules], [1, 1, 2]);
	});
}

const errors = [];
const rig = new Rig();
let browser;

try {
	await rig.start();
	browser = await launchFirefox(`${rig.scratch}/firefox`);

	const page = await openPage(browser, errors);

	await page.setViewport(DESKTOP);
	await doJobs(rig, new Person(page, `${rig.scratch}/firefox/downloads`), stepper(errors));
} finally {
	await browser?.close();
	await rig.close();
}
