// The pages that set a wall up.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mouseDrag, touchDrag } from "./gestures.js";
import { build } from "./rig.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

const NAME = "หน้าร้าน";
const WALL = `/walls/${NAME}`;
const ODD_NODE = "تابلو's $HOME; <b>";

await visit(async ({ rig, page, open, newPage, step }) => {
	const button = (name) => page.getByRole("button", { name, exact: typeof name === "string" });
	const field = (name) => page.getByLabel(name, { exact: true });
	const panel = (number) => button(new RegExp(`^Panel ${number},`));
	const section = (name) => page.locator("section", { has: page.getByRole("heading", { name }) });
	const panels = async (pick) => (await rig.get(WALL)).panels.map(pick);
	const origins = () => panels(({ x, y }) => `${x},${y}`);
	const showing = async () => (await rig.get(`${WALL}/now`)).alert?.item;

	async function save(words = "Save layout") {
		await button(words).click();
		await button("Discard changes").and(page.locator(":disabled")).waitFor();
		await page.locator("[aria-busy=true]").waitFor({ state: "hidden" });
	}

	/** Where to take hold of a panel and let go, to move it by so many pixels of the canvas. */
	async function journey(number, right, down) {
		await panel(number).scrollIntoViewIfNeeded();

		const { x, y, width, height } = await panel(number).boundingBox();
		const from = { x: x + width / 2, y: y + height / 2 };

		return [from, { x: from.x + (right * width) / 64, y: from.y + (down * width) / 64 }];
	}

	async function choose(number, node) {
		await button(new RegExp(`choose for panel ${number}$`)).click();
		await page.getByRole("dialog").getByRole("button", { name: node }).click();
		await page.getByRole("dialog").waitFor({ state: "hidden" });
	}

	await step("the command joins a node, whatever its name, and it appears by itself", async () => {
		await open("walls");
		await page.getByText("from its own machine only").waitFor();
		await field("Node name").fill(ODD_NODE);
		await field("Board").fill("hub75:32x16");

		const command = await page.locator("pre").innerText();
		const shell = spawn(
			"sh",
			["-c", command.replace("\nlampwall-node", "\nexec setpriv --pdeathsig KILL lampwall-node")],
			{
				cwd: rig.scratch,
				env: { ...process.env, PATH: `${build}/node:${process.env.PATH}` },
				stdio: "ignore",
			},
		);
		const ended = once(shell, "close");

		try {
			await page.getByRole("list", { name: "Spare nodes" }).getByText(ODD_NODE).waitFor();
		} finally {
			shell.kill();
			await ended;
		}
	});

	await step(
		"a grid takes the commonest board, its nodes in order, and the browser's zone",
		async () => {
			await Promise.all(["node-10", "node-2", "node-1"].map((name) => rig.node(name)));
			await button("New wall").click();
			await field("Name").fill(NAME);
			await field("Boards across").fill("2");
			await page.getByRole("option", { name: "64×32 (3 nodes)" }).waitFor({ state: "attached" });
			await page.getByRole("dialog").getByText("More", { exact: true }).click();
			await field("Gap between columns").fill("4");
			await inspect(page, "walls-new");
			await button("Create").click();
			await page.getByRole("cell", { name: "68, 0" }).waitFor();
			assert.deepEqual(await panels(({ node }) => node), ["node-1", "node-2"]);
			assert.equal((await rig.get(WALL)).timezone, "Pacific/Chatham");
		},
	);

	await step("a dragged panel snaps, and other changes meanwhile are kept", async () => {
		await mouseDrag(page, ...(await journey(2, -67, 31)));
		await rig.fetch("PATCH", `${WALL}/panels/1`, { brightness: 70 });
		await section("Match the boards").getByText("70%").waitFor();
		await save();
		assert.deepEqual(await origins(), ["0,0", "0,32"]);
		assert.deepEqual(await panels(({ brightness }) => brightness), [70, 100]);
	});

	await step("a finger drags one past the left edge, and the canvas follows", async () => {
		await touchDrag(page, ...(await journey(2, -63, -33)));
		await save();
		assert.deepEqual(await origins(), ["64,0", "0,0"]);
	});

	await step("keys add, move and turn a panel", async () => {
		await button("Add a panel").press("Enter");
		for (const key of ["r", "Shift+ArrowDown", "ArrowRight"]) await panel(3).press(key);
		await section("Layout").getByText("More", { exact: true }).click();
		await field("Mirror left to right").check();
		await save();

		const { x, y, width, height, rotation, flip_x } = await rig.get(`${WALL}/panels/3`);

		assert.deepEqual([x, y, width, height, rotation, flip_x], [129, 32, 32, 64, 90, true]);
		await panel(3).press("PageDown");
		await panel(1).and(page.locator(":focus")).waitFor();
		await panel(2).focus();
		await panel(2)
			.and(page.getByRole("button", { pressed: true }))
			.waitFor();
	});

	await step("a spare is assigned, and a swap takes the calibration along", async () => {
		await choose(3, "node-10");
		await choose(2, /node-1\b.*Swap with panel 1/);
		assert.deepEqual(await panels(({ node, brightness }) => `${node} ${brightness}`), [
			"node-2 100",
			"node-1 70",
			"node-10 100",
		]);
	});

	await step("Identify and the test pictures take turns, and sliders act at once", async () => {
		await button("Identify").click();
		await page.getByText("Each board shows its number").waitFor();
		assert.equal((await showing()).pattern, "panels");
		await button("Show white").click();
		await until("white", async () => (await showing())?.color === "#ffffff");
		await field("Board to adjust").selectOption("3");
		await field("Blue").fill("85");
		await field("Red").press("ArrowLeft");
		await until("the gain", async () => {
			const { r, g, b } = (await rig.get(`${WALL}/panels/3`)).gain;

			return r === 0.99 && g === 1 && b === 0.85;
		});
	});

	await step(
		"settings are refused beside their field, then saved, and the budget dims the wall",
		async () => {
			await field("Current budget").fill("2");
			await field("Latitude").fill("13.75");
			await button("Save settings").click();
			await page.locator(".field", { hasText: "° east" }).getByRole("alert").waitFor();
			await field("Longitude").fill("100.5");
			await field("Time zone").selectOption("Asia/Bangkok");
			await button("Save settings").click();
			await page.getByText(/about 2 A now\. They are dimmed/).waitFor();

			const { latitude, longitude, timezone } = await rig.get(WALL);

			assert.deepEqual([latitude, longitude, timezone], [13.75, 100.5, "Asia/Bangkok"]);
			await inspect(page, "walls-wall");
			await button("Back to the show").click();
			await until("the show", async () => !(await showing()));
		},
		/status of 422/,
	);

	await step(
		"a layout is not saved over one that was changed a moment before",
		async () => {
			const rival = (route) =>
				rig.fetch("PATCH", `${WALL}/panels/3`, { y: 0 }).then(() => route.continue());

			await field("Selected").selectOption("3");
			await button("Remove").click();
			await page.route(`**${encodeURI(WALL)}`, rival, { times: 1 });
			await button("Save layout").click();
			await page.getByText("Someone else has changed this layout").waitFor();
			assert.deepEqual(await origins(), ["64,0", "0,0", "129,0"]);
			await save("Save mine anyway");
			assert.deepEqual(await origins(), ["64,0", "0,0"]);
		},
		/status of 412/,
	);

	await step("clones get a canvas of one board, and a grid tiles them again", async () => {
		const shape = async () => {
			const { mode, width, height } = await rig.get(WALL);

			return `${mode} ${width}x${height}`;
		};

		await field("A copy each").check();
		await save();
		assert.equal(await shape(), "clone 64x32");
		await button("Lay out as a grid").click();
		await field("Boards across").fill("2");
		await field("Boards down").fill("2");
		await button("Replace the layout").click();
		await page.getByRole("cell", { name: "64, 32" }).waitFor();
		assert.equal(await shape(), "tiled 128x64");
		assert.deepEqual(await panels(({ node }) => node), ["node-2", "node-1", "node-10", null]);
	});

	await step("a standby loop is chosen, and reaches the nodes", async () => {
		const saved = async () => {
			const { on_lost, standby_playlist } = await rig.get(WALL);

			return `${on_lost} ${standby_playlist}`;
		};

		await rig.fetch("PUT", "/playlists/ปิดร้าน", {
			items: [{ type: "color", color: "blue", duration_ms: 180_000 }],
		});
		await field("If the server is lost").selectOption("Play a standby loop");
		await field("Standby playlist").selectOption("ปิดร้าน");
		await button("Save settings").click();
		await page.getByText("ready on 3 of 3 nodes. Only the first 2 min").waitFor();
		assert.equal(await saved(), "standby ปิดร้าน");
		await inspect(page, "walls-standby");
		await field("If the server is lost").selectOption("Go dark");
		await button("Save settings").click();
		await until("the change", async () => (await saved()) === "dark null");
	});

	await step("the join key is replaced, and the command has the new one", async () => {
		const old = await rig.get("/join");

		await button("Replace the join key").click();
		await button("Replace").click();
		await page.getByText("The join key has been replaced.").waitFor();

		const { key } = await rig.get("/join");

		assert.notEqual(key, old.key);
		await page.locator("pre", { hasText: key }).waitFor();
	});

	await step("a viewer has nothing to press, and is not shown the key", async () => {
		const { token } = await (await rig.fetch("PUT", "/tokens/guest", { role: "viewer" })).json();
		const guest = await newPage(token);

		await open(WALL.slice(1), guest);
		await guest.getByText("An admin can see the command").waitFor();
		assert.equal(await guest.locator("main button, main pre").count(), 0);
		await guest.close();
	});

	await step("a server that listens everywhere asks for its address", async () => {
		await page.route("**/join", (route) =>
			route.fulfill({ json: { link: "tcp://0.0.0.0:5570", key: "k" } }),
		);
		await open("walls");
		await page.getByText("Type the address").waitFor();
		for (const [typed, host] of [
			["http://sign.example:8080/", "sign.example"],
			["2001:db8::7", "[2001:db8::7]"],
			[" 192.0.2.7", "192.0.2.7"],
		]) {
			await field("Server address").fill(typed);
			await page.locator("pre", { hasText: `tcp://${host}:5570` }).waitFor();
		}
		await inspect(page, "walls");
	});

	await step(
		"a name that is taken replaces nothing",
		async () => {
			await button("New wall").click();
			await field("Name").fill(NAME);
			await button("Create").click();
			await page.locator(".field").getByText("a wall of this name already").waitFor();
			await button("Cancel").click();
			assert.equal((await origins()).length, 4);
		},
		/status of 412/,
	);

	await step(
		"a wall is deleted, even while it identifies itself",
		async () => {
			await page.getByRole("link", { name: NAME }).click();
			await button("Identify").click();
			await button("Back to the show").waitFor();
			await button(/^Delete /).click();
			await button("Delete").click();
			await page.getByRole("heading", { name: "Set up your first wall" }).waitFor();
			assert.deepEqual((await rig.get("/walls")).items, []);
		},
		/status of 404/,
	);
});
