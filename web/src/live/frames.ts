// Fetches frames at a steady rate. The browser asks for each one, so a slow browser gets fewer
// and the server never holds a backlog for it.

const FRAME_MS = 1000 / 30;
const RETRY_MS = 500;

/** A second request hides the round trip of the first. */
const MAX_IN_FLIGHT = 2;

interface Stream {
	load(): Promise<ImageBitmap>;
	draw(frame: ImageBitmap): void;
	visible(): boolean;
}

/** Runs until the function that it returns is called. It rests while the tab is hidden. */
export function streamFrames({ load, draw, visible }: Stream): () => void {
	let inFlight = 0;
	let dueMs = 0;
	let drawnMs = 0;
	let animation = requestAnimationFrame(tick);

	async function request(askedMs: number) {
		inFlight++;
		try {
			const frame = await load();

			if (askedMs > drawnMs) {
				drawnMs = askedMs;
				draw(frame);
			}
			frame.close();
		} catch {
			// The page's own polling reports a lost server or a deleted wall.
			dueMs = performance.now() + RETRY_MS;
		}
		inFlight--;
	}

	function tick(nowMs: number) {
		animation = requestAnimationFrame(tick);
		if (nowMs < dueMs || inFlight >= MAX_IN_FLIGHT || !visible()) return;
		dueMs = Math.max(dueMs + FRAME_MS, nowMs);
		request(nowMs);
	}

	return () => {
		cancelAnimationFrame(animation);
		drawnMs = Number.POSITIVE_INFINITY;
	};
}
