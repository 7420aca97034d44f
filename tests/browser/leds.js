// Pictures of the demo's wall, as RGB bytes with one pixel for each LED.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

const WIDTH = 192;
const HEIGHT = 64;
const PANEL = { width: 64, height: 32 };

/** The middle of every LED that the page has drawn. */
export async function readLeds(page) {
	const base64 = await page.locator("canvas").evaluate(
		(canvas, [width, height]) => {
			const context = new OffscreenCanvas(width, height).getContext("2d");

			context.imageSmoothingEnabled = false;
			context.drawImage(canvas, 0, 0, width, height);

			const rgb = context.getImageData(0, 0, width, height).data.filter((_, i) => i % 4 < 3);

			return btoa(String.fromCharCode(...rgb));
		},
		[WIDTH, HEIGHT],
	);

	return Buffer.from(base64, "base64");
}

/** What the server means a playlist to look like, at each of `times` in ms. One ffmpeg reads all. */
export async function previews(demo, playlist, times) {
	const decode = "-loglevel error -f png_pipe -i - -f rawvideo -pix_fmt rgb24 -".split(" ");
	const size = 3 * WIDTH * HEIGHT;
	const files = [];

	for (const ms of times) {
		const response = await demo.fetch(
			"GET",
			`/playlists/${playlist}/frame.png?wall=demo&t_ms=${ms}`,
		);

		files.push(Buffer.from(await response.arrayBuffer()));
	}

	const rgb = execFileSync("ffmpeg", decode, { input: Buffer.concat(files) });

	assert.equal(rgb.length, size * times.length);
	return times.map((_, i) => rgb.subarray(i * size, (i + 1) * size));
}

export const preview = async (demo, playlist, ms) => (await previews(demo, playlist, [ms]))[0];

function lit(picture, x, y) {
	const at = 3 * (y * WIDTH + x);

	return Math.max(picture[at], picture[at + 1], picture[at + 2]) > 100;
}

/** The numbers of the panels that give any light. */
export function litPanels(picture) {
	const numbers = new Set();

	for (let y = 0; y < HEIGHT; y++)
		for (let x = 0; x < WIDTH; x++)
			if (lit(picture, x, y))
				numbers.add(1 + Math.floor(x / PANEL.width) + 3 * Math.floor(y / PANEL.height));
	return [...numbers].sort();
}

/** Equal but for the glow that the page adds. */
export function alike(a, b) {
	return a.reduce((sum, value, i) => sum + Math.abs(value - b[i]), 0) / a.length < 16;
}

function sameShape(seen, wanted, shift) {
	let both = 0;
	let either = 0;

	for (let y = 0; y < HEIGHT; y++)
		for (let x = Math.max(0, shift); x < Math.min(WIDTH, WIDTH + shift); x++) {
			const [a, b] = [lit(seen, x, y), lit(wanted, x - shift, y)];

			both += a && b;
			either += a || b;
		}
	return both > 200 && both > 0.9 * either;
}

/** How far right of its place in `wanted` a line of text is in `seen`; null if it is not there. */
export function textShift(seen, wanted) {
	for (let shift = -WIDTH / 2; shift <= WIDTH / 2; shift++)
		if (sameShape(seen, wanted, shift)) return shift;
	return null;
}
