// Fetches frames at a steady rate. The browser asks for each one, so a slow browser gets fewer
// and the server never holds a backlog for it.
import { ApiError } from "../api/client";

const FRAME_MS = 1000 / 30;
const RETRY_MS = 500;

/** A second request hides the round trip of the first. */
const MAX_IN_FLIGHT = 2;

interface Stream {
	/** What to fetch now, if anything. A still is fetched once. */
	wanted(): { load: (() => Promise<ImageBitmap>) | null; stillOf?: string };
	draw(frame: ImageBitmap): void;
}

/** Runs until the function that it returns is called. It rests while the tab is hidden. */
export function streamFrames({ wanted, draw }: Stream): () => void {
	let inFlight = 0;
	let dueMs = 0;
	let drawnMs = 0;
	let asked: string | undefined;
	let animation = requestAnimationFrame(tick);

	async function request(load: () => Promise<ImageBitmap>, askedMs: number) {
		inFlight++;
		try {
			const frame = await load();

			if (askedMs > drawnMs) {
				drawnMs = askedMs;
				draw(frame);
			}
			frame.close();
		} catch (error) {
			// The page reports a lost server, and `load` may report a refusal.
			if (error instanceof ApiError && error.status === 0) asked = undefined;
			dueMs = performance.now() + RETRY_MS;
		}
		inFlight--;
	}

	function tick(nowMs: number) {
		animation = requestAnimationFrame(tick);
		if (nowMs < dueMs || inFlight >= MAX_IN_FLIGHT) return;

		const { load, stillOf } = wanted();

		if (!load || (stillOf !== undefined && stillOf === asked)) return;
		asked = stillOf;
		dueMs = Math.max(dueMs + FRAME_MS, nowMs);
		request(load, nowMs);
	}

	return () => {
		cancelAnimationFrame(animation);
		drawnMs = Number.POSITIVE_INFINITY;
	};
}
