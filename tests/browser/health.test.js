// The Health page: real nodes, then made-up reports for what loopback never does.
import assert from "node:assert/strict";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

/**
 * Runs in the page. After `report(nodes)`, the server's own reports go unheard, and each says that
 * nothing has changed. `reportChanges(changes)` says what has.
 */
function tapReports() {
	let stream;
	let tapped = false;
	const send = (name, data) =>
		stream.dispatchEvent(new MessageEvent(name, { data: JSON.stringify(data) }));

	window.EventSource = class extends EventSource {
		constructor(url) {
			super(url);
			stream = this;
			for (const name of ["nodes", "node_changes"])
				this.addEventListener(name, (event) => {
					if (!tapped || !event.isTrusted) return;
					event.stopImmediatePropagation();
					window.reportChanges({});
				});
		}
	};
	window.report = (items) => {
		tapped = true;
		send("nodes", { items });
	};
	window.reportChanges = (changes) => send("node_changes", { deleted: [], items: [], ...changes });
}

await visit(async ({ rig, page, open, newPage, step }) => {
	const items = (name) => page.getByRole("list", { name }).getByRole("listitem");
	const row = (name) => items("Nodes").filter({ has: page.getByRole("heading", { name }) });
	const warning = (hasText) => items("Needs attention").filter({ hasText });
	const button = (name) => page.getByRole("button", { name });
	let left;

	await page.addInitScript(tapReports);
	await page.reload();

	await step("with no nodes, the page says what to do", async () => {
		await open("health");
		await page.getByRole("link", { name: "Connect a board" }).waitFor();
	});

	await step("history is gathered while another page is open", async () => {
		await open("walls");
		[left] = await Promise.all([rig.node("left"), rig.node("ขวา"), rig.node("یدکی")]);
		await page.getByRole("list", { name: "Spare nodes" }).getByText("left").waitFor();
		await rig.fetch("PUT", "/playlists/day", { items: [{ type: "pattern", pattern: "walk" }] });
		await rig.fetch("PUT", "/walls/shop", {
			default_playlist: "day",
			fps: 2,
			grid: { columns: 2, rows: 1, panel_width: 64, panel_height: 32, nodes: ["left", "ขวา"] },
		});
		await page.getByText("2 of 2 online").waitFor();
		await open("health");
		assert.match(await row("left").locator(".health-plot path").nth(1).getAttribute("d"), /h0[LM]/);
		await row("left")
			.getByText(/^\d+ Hz/)
			.waitFor();
		await row("left")
			.getByText(/^[1-9][\d.]* k?B\/s/)
			.waitFor();
	});

	await step("an empty panel, a missing node and a wrong size each say what to do", async () => {
		await rig.fetch("PATCH", "/walls/shop", {
			width: 256,
			panels: [
				{ node: "left", width: 64, height: 32 },
				{ node: "ขวา", x: 64, width: 32, height: 16 },
				{ x: 128, width: 16, height: 16 },
				{ node: "ghost", x: 192, width: 16, height: 16 },
			],
		});
		await warning(/No node shows panel 3.*Choose a node/).waitFor();
		await warning(/ghost.*has not joined/).waitFor();
		await warning(/ขวา.* is 64×32, but is sent 32×16/).waitFor();
	});

	await step("one click puts a spare in place of a dead node", async () => {
		await left.stop();
		await warning(/left.* is offline, so panel 1/).waitFor();
		await inspect(page, "health");
		await button(/^Use .*یدکی/).click();
		await warning(/The spare .*left.* is offline/).waitFor();
		assert.equal((await rig.get("/walls/shop/panels/1")).node, "یدکی");
	});

	await step("only an admin forgets a node", async () => {
		const { token } = await (await rig.fetch("PUT", "/tokens/staff", { role: "editor" })).json();
		const editor = await newPage(token);

		await open("health", editor);
		await editor.getByRole("button", { name: /^About .*left/ }).click();
		await editor.getByRole("dialog").getByText("hub75:64x32").waitFor();
		assert.equal(await editor.locator("[aria-label^=Forget]").count(), 0);
		await editor.close();

		await rig.fetch("PATCH", "/walls/shop/panels/3", { node: "left" });
		await button(/^Forget .*left/).click();
		await page.getByText(/That leaves panel 3/).waitFor();
		await button(/^Forget$/).click();
		await row("left").waitFor({ state: "hidden" });
		assert.equal((await rig.get("/nodes")).items.length, 2);
		assert.equal((await rig.get("/walls/shop/panels/3")).node, null);
	});

	await step("a revoked node is cut off, and its panel is pointed out", async () => {
		const { key } = await rig.get("/join");

		await button(/^Revoke .*یدکی/).click();
		await page.getByText(/same name takes over panel 1/).waitFor();
		await button(/^Revoke$/).click();
		await row("یدکی").getByText("Revoked").waitFor();
		await warning(/یدکی.* is revoked, so panel 1/).waitFor();
		await page.getByRole("dialog").waitFor({ state: "hidden" });
		await until("the link to cut it off", async () => !(await rig.get("/nodes/یدکی")).online);
		assert.notEqual((await rig.get("/join")).key, key);
		await inspect(page, "health-revoked");
	});

	await step("among 256 nodes, the few in trouble are found", async () => {
		const model = { ...(await rig.get("/nodes/ขวา")), wall: null, panel: null, online: true };
		const troubles = (second) => ({
			7: { frames_late: 10 * second },
			8: { frames_late: second ? 0 : 500 }, // it has restarted
			30: { clock_error_ms: 12 },
			200: { warning: "Use <b>fewer</b> planes." },
		});
		const report = (second) =>
			Array.from({ length: 256 }, (_, i) => ({
				...model,
				name: `n-${i + 1}`,
				online: i < 246,
				clock_error_ms: 0.2,
				warning: null,
				...troubles(second)[i + 1],
			}));

		await page.evaluate((reports) => reports.forEach(window.report), [0, 1, 2].map(report));
		await rig.fetch("DELETE", "/walls/shop");
		await page.getByText("246 of 256 online").waitFor();
		await warning(/n-7.* showed 20 frames late.*--lead-ms/).waitFor();
		await warning(/n-30.* out by 12 ms/).waitFor();
		await warning("Use <b>fewer</b> planes.").waitFor();
		assert.equal(await warning("is offline").count(), 3);
		assert.equal(await items("Nodes").count(), 20);
		await button("Next").click();
		await row("n-21").waitFor();
		await page.getByLabel("With warnings").check();
		await row("n-200").waitFor();
		assert.equal(await items("Nodes").count(), 13);
		await page.getByRole("searchbox").fill("N-25");
		await row("n-200").waitFor({ state: "hidden" });
		assert.equal(await items("Nodes").count(), 7);
		await button("Show 7 more like this").click();
		await warning(/n-256/).waitFor();
	});

	await step("nodes that are measured in turn are judged and drawn as they are", async () => {
		const model = { ...(await rig.get("/nodes/ขวา")), wall: null, panel: null, online: true };
		const fresh = { ...model, frames_shown: 0, frames_late: 0, clock_error_ms: 0.2, warning: null };
		const points = async (plot) =>
			(await row("steady").locator(".health-plot path").nth(plot).getAttribute("d")).match(/h0/g);

		await page.getByRole("searchbox").fill("");
		await page.getByLabel("All", { exact: true }).check();
		await page.evaluate((node) => {
			const wait = () => Array.from({ length: 30 }, () => window.reportChanges({}));

			window.report(["gone", "lagging", "steady"].map((name) => ({ ...node, name })));
			wait();
			window.reportChanges({
				deleted: ["gone"],
				items: [
					{ name: "lagging", frames_shown: 100, frames_late: 6 },
					{ name: "steady", frames_shown: 500, frames_late: 6 },
				],
			});
			// At that pace, "steady" shows 500 more meanwhile, so under 1% were late.
			wait();
		}, fresh);
		await warning(/lagging.* showed 6 frames late/).waitFor();
		await page.getByText("2 of 2 online").waitFor();
		assert.equal(await warning("steady").count(), 0);
		assert.equal((await points(1)).length, 2);
		assert((await points(2)).length > 60);
	});

	await step("with no warnings, it says so", async () => {
		const node = await rig.get("/nodes/ขวา");

		await page.evaluate(
			(nodes) => window.report(nodes),
			[{ ...node, online: true, frames_late: 0, clock_error_ms: 0 }],
		);
		await page.getByText("All is well").waitFor();
	});
});
