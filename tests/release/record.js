// Writes a release's fixtures with its own programs. scripts/record-release runs it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { askAll } from "./answers.js";
import { buildRelease } from "./build.js";
import { fixturePath, releases } from "./releases.js";
import { BOARDS, MADE, makeShow, REOPENED } from "./show.js";
import { bytesAt, setCalendar, withRig } from "./stage.js";

const release = releases.find(({ name }) => name === process.argv[2]);

assert(release, "Give the release a row in tests/release/releases.js first.");
assert(!existsSync(fixturePath(release)), `${release.name} has fixtures, which never change.`);

const files = await withRig(async (rig) => {
	const tar = ["-c", "--owner=0", "--group=0", "-C", rig.scratch, "data", ...Object.keys(BOARDS)];

	rig.paths = { server: buildRelease(release, "server"), node: buildRelease(release, "node") };
	setCalendar(rig, MADE);
	await rig.start();

	const secrets = await makeShow(rig);

	await rig.server.stop();

	const disks = execFileSync("tar", tar, { maxBuffer: Infinity });

	// The release opens its own data as later ones will, so that only what was stored is compared.
	setCalendar(rig, REOPENED);
	await rig.start();
	return {
		"disks.tar.gz": disks,
		"answers.json.gz": JSON.stringify(await askAll(rig)),
		"backup.tar.gz": await bytesAt(rig, "/backup"),
		"openapi.json.gz": await bytesAt(rig, "/openapi.json"),
		"secrets.json": `${JSON.stringify(secrets, null, "\t")}\n`,
		"server.help": execFileSync(rig.paths.server, ["--help"]),
		"node.help": execFileSync(rig.paths.node, ["--help"]),
	};
});

mkdirSync(fixturePath(release), { recursive: true });
for (const [file, bytes] of Object.entries(files))
	writeFileSync(fixturePath(release, file), file.endsWith(".gz") ? gzipSync(bytes) : bytes);
console.log(`Wrote ${fixturePath(release)}`);
