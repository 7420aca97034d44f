// Pictures worked out here, and two ways to see what a board shows.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { until } from "../browser/wait.js";

/** The simulator reads darker codes back only roughly. */
const DARKEST = 24;
const DDP_HEADER = 10;

/** Functions from a place to a colour, each suited to another tile codec. Fixtures hold them. */
export const paints = {
	blocks: (x, y) => [x & 8 ? 255 : 0, y & 4 ? 200 : 40, x < 16 && y < 8 ? 255 : 0],
	slopes: (x, y) => [DARKEST + 2 * x + y, 250 - x - 3 * y, 60 + x + 2 * y],
	noise: (x, y) =>
		[...createHash("sha256").update(`${x},${y}`).digest().subarray(0, 3)].map((code) =>
			Math.max(code, DARKEST),
		),
};

export const rgbOf = (paint, { width, height }) =>
	Buffer.from(
		Array.from({ length: width * height }, (_, i) =>
			paint(i % width, Math.floor(i / width)),
		).flat(),
	);

export const ppmOf = (paint, size) =>
	Buffer.concat([Buffer.from(`P6\n${size.width} ${size.height}\n255\n`), rgbOf(paint, size)]);

/** Waits for `look` to give the bytes `wanted`. A failure says what it gave last. */
export async function untilShown(what, look, wanted) {
	let seen;

	await until(what, async () => {
		seen = await look();
		return seen?.equals(wanted);
	}).catch((error) => {
		const [got, want] = [seen, wanted].map((rgb) => rgb?.toString("hex", 0, 24));

		assert.fail(`${error.message}. It starts ${got}, and should start ${want}.`);
	});
}

/** The light of a simulated board, or nothing while its node is away. */
export async function snapshot(rig, node) {
	const decode = "-loglevel error -f png_pipe -i - -f rawvideo -pix_fmt rgb24 -".split(" ");
	const response = await fetch(`${rig.origin}/api/v1/nodes/${node}/snapshot.png`, {
		headers: { Authorization: `Bearer ${rig.token}` },
	});
	const input = Buffer.from(await response.arrayBuffer());

	if (response.status === 503) return undefined;
	assert(response.ok, `${input}`);
	return execFileSync("ffmpeg", decode, { input });
}

/**
 * A DDP pixel controller, for a board that fits one packet. It sees a node's output with no help
 * from a server. `flags` point a node at it.
 */
export async function openController() {
	const socket = createSocket("udp4").unref();
	let newest;

	socket.on("message", (packet) => {
		newest = packet.subarray(DDP_HEADER);
	});
	await once(socket.bind(0, "127.0.0.1"), "listening");
	return {
		flags: ["--port", `udp:127.0.0.1:${socket.address().port}`, "--scan-priority", "0"],
		look: () => newest,
	};
}
