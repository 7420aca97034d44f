// Fetches frames at a steady rate. The browser asks for each one, so a slow browser gets fewer
// and the server never holds a backlog for it.
import { ApiError } from "../api/client";

const FRAME_MS = 1000 / 30;
const RETRY_MS = 500;

/** A picture that has stood still for this many frames is asked for less often, until it moves. */
const RESTING_FRAMES = 15;
const RESTING_FRAME_MS = 125;

/** A second request hides the round trip of the first. */
const MAX_IN_FLIGHT = 2;

interface Stream {
	/** What to fetch now, if anything. A still is fetched once. */
	wanted(): { load: (() => Promise<ArrayBuffer>) | null; stillOf?: string };
	draw(frame: ImageBitmap): void;
}

const same = (a: Uint8Array, b: Uint8Array) =>
	a.length === b.length && a.every((byte, i) => byte === b[i]);

/** Runs until the function that it returns is called. It rests while the tab is hidden. */
export function streamFrames({ wanted, draw }: Stream): () => void {
	let inFlight = 0;
	let dueMs = 0;
	let arrivedMs = 0;
	let drawnMs = 0;
	let asked: string | undefined;
	let last = new Uint8Array();
	let repeats = 0;
	// Not animation frames, which would keep the browser rendering under a still picture.
	const timer = setInterval(tick, FRAME_MS);

	async function show(png: ArrayBuffer, askedMs: number) {
		if (askedMs < arrivedMs) return;
		arrivedMs = askedMs;
		repeats = same(new Uint8Array(png), last) ? repeats + 1 : 0;
		if (repeats > 0) return;
		last = new Uint8Array(png);

		const frame = await createImageBitmap(new Blob([png]));

		if (askedMs > drawnMs) {
			drawnMs = askedMs;
			draw(frame);
		}
		frame.close();
	}

	async function request(load: () => Promise<ArrayBuffer>, askedMs: number) {
		inFlight++;
		try {
			await show(await load(), askedMs);
		} catch (error) {
			// The page reports a lost server, and `load` may report a refusal.
			if (error instanceof ApiError && error.status === 0) asked = undefined;
			dueMs = performance.now() + RETRY_MS;
		}
		inFlight--;
	}

	function tick() {
		const nowMs = performance.now();

		if (document.hidden || nowMs < dueMs || inFlight >= MAX_IN_FLIGHT) return;

		const { load, stillOf } = wanted();

		if (!load || (stillOf !== undefined && stillOf === asked)) return;
		asked = stillOf;
		if (stillOf === undefined && repeats >= RESTING_FRAMES) dueMs = nowMs + RESTING_FRAME_MS;
		request(load, nowMs);
	}

	tick();
	return () => {
		clearInterval(timer);
		drawnMs = Number.POSITIVE_INFINITY;
	};
}
