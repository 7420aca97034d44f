// The rig as these tests use it: at a chosen date, and with what a release left on its disks.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { Rig } from "../browser/rig.js";
import { fixturePath } from "./releases.js";

/** Runs `body` with a rig whose server has not started yet. */
export async function withRig(body) {
	const rig = new Rig();

	try {
		return await body(rig);
	} finally {
		await rig.close();
	}
}

/** Sessions, plays and alerts expire, so a fixture is made and opened on a date of its own. */
export function setCalendar(rig, instant) {
	const { CLOCK_SHIFT_LIBRARY, ASAN_OPTIONS = "" } = process.env;
	const seconds = BigInt(Math.round((Date.parse(instant) - Date.now()) / 1000));

	assert(CLOCK_SHIFT_LIBRARY, "Set CLOCK_SHIFT_LIBRARY, as meson test does.");
	writeFileSync(`${rig.scratch}/shift`, BigInt64Array.of(seconds));
	rig.env = {
		...process.env,
		LD_PRELOAD: CLOCK_SHIFT_LIBRARY,
		CLOCK_SHIFT_FILE: `${rig.scratch}/shift`,
		ASAN_OPTIONS: `verify_asan_link_order=0:${ASAN_OPTIONS}`,
	};
}

/** Lays out "data" or nodes' state directories. They are in a tar file, since git drops modes. */
export function unpack(rig, release, ...directories) {
	const archive = fixturePath(release, "disks.tar.gz");

	execFileSync("tar", ["-xpzf", archive, "--no-same-owner", "-C", rig.scratch, ...directories]);
}

/** The answer to a call that has no credentials but those in `headers` or `body`. */
export const callSession = (rig, headers, body) =>
	fetch(`${rig.origin}/api/v1/session`, {
		method: body ? "POST" : "GET",
		headers: { "X-Requested-With": "test", ...headers },
		body: JSON.stringify(body),
	});

export const bytesAt = async (rig, path) =>
	Buffer.from(await (await rig.fetch("GET", path)).arrayBuffer());
