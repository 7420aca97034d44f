// Accounts, live inputs, backup and the API reference.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { createSocket } from "node:dgram";
import { choose, download } from "./files.js";
import { inspect, visit } from "./visit.js";
import { until } from "./wait.js";

await visit(async ({ rig, page, open, step }) => {
	const dialog = page.getByRole("dialog");
	const press = (name, within = page) => within.getByRole("button", { name }).click();
	const tab = (name) => page.getByRole("link", { name, exact: true }).click();
	const statusWith = async (token) =>
		(await fetch(`${rig.origin}/api/v1/walls`, { headers: { Authorization: `Bearer ${token}` } }))
			.status;

	await rig.fetch("PUT", "/walls/shop", { width: 2, height: 1 });
	await open("settings");

	await step(
		"a user is added by keyboard, and a short password is refused beside its field",
		async () => {
			await page.getByRole("button", { name: "Add a user" }).press("Enter");
			await dialog.waitFor();
			await page.keyboard.type("หน้าร้าน");
			for (const key of ["Tab", "Tab"]) await page.keyboard.press(key);
			await page.keyboard.type("short\n");
			await dialog
				.locator(".field")
				.getByText(/^Password /)
				.waitFor();
			await inspect(page, "settings-user");
			await dialog.getByLabel("Password").fill("long enough");
			await press("Create");
			await page.getByRole("row", { name: /หน้าร้าน Editor/ }).waitFor();
		},
		/status of 422/,
	);

	await step("a token is shown once, and works until it is deleted", async () => {
		await press("Add a token");
		await dialog.getByLabel("Name").fill("till");
		await press("Create");

		const token = await dialog.locator("pre").innerText();

		await press("Done");
		await inspect(page, "settings-accounts");
		assert.equal(await statusWith(token), 200);
		await press(/Delete .*till/);
		await press("Delete", dialog);
		await page.getByText("There are no tokens yet").waitFor();
		assert.equal(await statusWith(token), 401);
	});

	await step("an input is added, and shows its sender", async () => {
		await tab("Live inputs");
		await press("Add an input");
		await dialog.getByLabel("Name").fill("desk");
		await dialog.getByLabel("Listen on").fill("127.0.0.1:0");
		await inspect(page, "settings-input");
		await press("Create");
		await page.getByText("Waiting").waitFor();

		const [, port] = (await rig.get("/inputs/desk")).status.address.split(":");
		const twoRedPixels = Buffer.from([0x41, 0, 0x0b, 1, 0, 0, 0, 0, 0, 6, 255, 0, 0, 255, 0, 0]);
		const socket = createSocket("udp4").unref();

		await until("the page to see the sender", () => {
			socket.send(twoRedPixels, Number(port), "127.0.0.1");
			return page.getByText("From 127.0.0.1").isVisible();
		});
		socket.close();
		await inspect(page, "settings-inputs");
	});

	await step("an input changes its protocol", async () => {
		await press(/Edit .*desk/);
		await dialog.getByLabel("Protocol").selectOption("e131");
		await dialog.getByLabel("Listen on").fill("127.0.0.1:0");
		await dialog.getByLabel("First universe").fill("7");
		await dialog.getByLabel("Allowed senders").fill("127.0.0.1, 127.0.0.2");
		await press("Save");
		await dialog.waitFor({ state: "hidden" });

		const { protocol, universe, senders } = await rig.get("/inputs/desk");

		assert.deepEqual([protocol, universe, senders], ["e131", 7, ["127.0.0.1", "127.0.0.2"]]);
	});

	await step(
		"a backup is downloaded and restored, and half of one is refused",
		async () => {
			await tab("Backup");

			const { bytes: archive } = await download(
				page,
				page.getByRole("link", { name: "Download a backup" }),
			);
			const restore = async (bytes) => {
				await choose(dialog, { "a.tar": bytes });
				await press("Replace everything");
			};

			await rig.fetch("PATCH", "/walls/shop", { brightness: 5 });
			await press("Restore a backup");
			await restore(archive.subarray(0, archive.length / 2));
			await dialog.getByRole("alert").waitFor();
			await inspect(page, "settings-restore");
			assert.equal((await rig.get("/walls/shop")).brightness, 5);
			await restore(archive);
			await page.getByText("Restored the backup of").waitFor();
			assert.equal((await rig.get("/walls/shop")).brightness, 100);
		},
		/status of 422/,
	);

	await step("the record says who changed what", async () => {
		await tab("Changes");
		await page.getByRole("row", { name: /admin.token Deleted the token .*till/ }).waitFor();
	});

	await step("the reference gives a command that works", async () => {
		await tab("API");
		await page.getByLabel("Search the calls").fill("put variables");
		await page.getByText("/variables/{name}").click();

		const command = await page.locator("pre").innerText();

		execSync(command, { env: { PATH: process.env.PATH, TOKEN: rig.token }, stdio: "pipe" });
		assert.equal((await rig.get("/variables")).items.length, 1);
		await inspect(page, "settings-reference");
	});

	await step(
		"the user signs in, sees no admin's settings, and changes their password",
		async () => {
			const signIn = async (password) => {
				await press("Sign out");
				await page.getByLabel("User name").fill("หน้าร้าน");
				await page.getByLabel("Password", { exact: true }).fill(password);
				await press("Sign in");
			};

			await signIn("long enough");
			await tab("Your password");
			assert.equal(await page.getByRole("link", { name: "Backup" }).count(), 0);
			await page.getByLabel("Present password").fill("long enough");
			await page.getByLabel("New password").fill("longer still");
			await press("Change password");
			await page.getByText("Your password is changed.").waitFor();
			await signIn("longer still");
			await page.getByRole("link", { name: "Your password" }).waitFor();
		},
	);
});
