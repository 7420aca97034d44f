// Clients that other people's generators make of the description, against a real server.
import assert from "node:assert/strict";
import { File } from "node:buffer";
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { promisify } from "node:util";
import { install } from "../../web/tools/install.js";
import { Rig, root } from "./rig.js";

const home = `${root}tests/contract/clients/`;
const picture = readFileSync(`${root}docs/images/live.png`);
const font = readFileSync("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf");

// As docs/api.md gives them.
const commands = [
	"swagger-typescript-api generate --path openapi.json --axios --name api.ts",
	"orval --input openapi.json --client axios-functions --output api.ts",
];

const run = (cwd, program, ...words) =>
	promisify(execFile)(process.execPath, [program, ...words], { cwd }).catch((error) =>
		assert.fail(`${error.message}${error.stdout}`),
	);
const bytesOf = async (blob) => Buffer.from(await blob.arrayBuffer());
const digestOf = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Generates and compiles a client, and gives its Calls. */
async function makeClient(rig, generator, words) {
	const folder = `${rig.directory}/client`;
	const baseURL = `${rig.origin}/api/v1`;

	mkdirSync(folder);
	symlinkSync(`${home}node_modules`, `${folder}/node_modules`);
	for (const name of ["package.json", "calls.ts", `${generator}.ts`])
		copyFileSync(home + name, `${folder}/${name}`);
	writeFileSync(`${folder}/openapi.json`, await (await fetch(`${baseURL}/openapi.json`)).text());
	await run(folder, `${home}node_modules/.bin/${generator}`, ...words);

	// One generator excuses its own output from the check.
	const source = readFileSync(`${folder}/api.ts`, "utf8").replaceAll("@ts-nocheck", "");
	const flags = "--strict --skipLibCheck --target es2022 --module nodenext --types axios";

	writeFileSync(`${folder}/api.ts`, source);
	await run(folder, `${root}node_modules/.bin/tsc`, ...flags.split(" "), `${generator}.ts`);

	const { connect } = await import(`${folder}/${generator}.js`);

	return connect({ baseURL, adapter: "fetch", headers: { Authorization: `Bearer ${rig.token}` } });
}

const jobs = {
	async "a picture goes up and comes back"(client, rig) {
		const { width, height } = await client.putPicture("ป้าย", new File([picture], "live.png"));

		assert.deepEqual([width, height], [picture.readUInt32BE(16), picture.readUInt32BE(20)]);
		assert.equal((await rig.call("GET", "/media/ป้าย")).sha256, digestOf(picture));
		assert.equal(digestOf(await bytesOf(await client.getPicture("ป้าย"))), digestOf(picture));

		const thumbnail = await bytesOf(await client.getThumbnail("ป้าย"));

		assert.deepEqual(thumbnail.subarray(0, 8), picture.subarray(0, 8));
	},

	async "a font is a file or JSON"(client, rig) {
		await client.putFont("mono", new File([font], "mono.ttf"));
		assert.equal(digestOf(await bytesOf(await client.getFont("mono"))), digestOf(font));
		await client.putFont("small", { copy: "5x7" });
		assert.equal((await rig.call("GET", "/fonts/small")).name, "small");
	},

	async "text is sent as it is"(client, rig) {
		assert.equal((await client.importMessages("offers", "Bread\nสวัสดี\n")).imported, 2);
		assert.deepEqual(
			(await rig.call("GET", "/playlists/offers")).items.map(({ text }) => text),
			["Bread", "สวัสดี"],
		);
	},

	async "an occurrence is cancelled"(client, rig) {
		const night = { start: "2027-03-01T22:00", end: "2027-03-02T06:00", repeat: "FREQ=DAILY" };

		await rig.call("PUT", "/walls/lobby", { width: 8, height: 8 });
		await rig.call("PUT", "/schedules/night", { wall: "lobby", off: true, ...night });
		await client.cancelOccurrence("night", "2027-03-05T22:00");
		assert.match((await rig.call("GET", "/schedules/night")).except.join(), /^2027-03-05T22:00/);
	},

	async "a backup is restored"(client, rig) {
		await rig.call("PUT", "/variables/price", { value: "old" });

		const backup = await bytesOf(await client.getBackup());

		await rig.call("PUT", "/variables/price", { value: "new" });
		await client.restoreBackup(new File([backup], "backup.tar"));
		assert.equal((await rig.call("GET", "/variables/price")).value, "old");
	},
};

install(home, "This test");

for (const command of commands) {
	const [generator, ...words] = command.split(" ");

	test(`a client from ${generator}`, async (t) => {
		const rig = new Rig();

		t.after(() => rig.stop());
		assert(readFileSync(`${root}docs/api.md`, "utf8").includes(command), "The manual differs.");
		await rig.start();

		const client = await makeClient(rig, generator, words);

		for (const [name, job] of Object.entries(jobs)) await t.test(name, () => job(client, rig));
	});
}
