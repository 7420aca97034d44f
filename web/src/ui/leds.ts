// Draws a frame as round LEDs, in a few whole-canvas passes however many there are.

const UNLIT = "#15161a";
const BOARD = "#050506";
const LED_RADIUS = 0.43; // of the pitch
const GLOW = 0.22;

/** In fewer screen pixels than this, a circle is only a dimmer square. */
const MIN_PITCH = 3;

/**
 * Screen pixels from one LED to the next, when `room` would fit. Whole, since a fraction shows
 * as moiré; too small for round LEDs, it is left as it is.
 */
export const pitchFor = (room: number) => (room >= MIN_PITCH ? Math.floor(room) : room);

/** One cell of the board, with a hole for its LED. */
function maskCell(pitch: number): HTMLCanvasElement {
	const cell = Object.assign(document.createElement("canvas"), { width: pitch, height: pitch });
	const context = cell.getContext("2d");

	if (context) {
		context.fillStyle = BOARD;
		context.fillRect(0, 0, pitch, pitch);
		context.globalCompositeOperation = "destination-out";
		context.arc(pitch / 2, pitch / 2, pitch * LED_RADIUS, 0, 2 * Math.PI);
		context.fill();
	}
	return cell;
}

/** Returns what draws a frame over the whole of `canvas`. */
export function ledPainter(canvas: HTMLCanvasElement, pitch: number) {
	const context = canvas.getContext("2d", { alpha: false });
	const mask = pitch >= MIN_PITCH && context?.createPattern(maskCell(pitch), "repeat");

	return (frame: CanvasImageSource) => {
		if (!context) return;

		const whole = [0, 0, canvas.width, canvas.height] as const;

		context.save();
		context.imageSmoothingEnabled = !Number.isInteger(pitch);
		context.drawImage(frame, ...whole);
		if (mask) {
			context.globalCompositeOperation = "lighten";
			context.fillStyle = UNLIT;
			context.fillRect(...whole);

			context.globalCompositeOperation = "source-over";
			context.fillStyle = mask;
			context.fillRect(...whole);

			context.globalCompositeOperation = "screen";
			context.globalAlpha = GLOW;
			context.imageSmoothingEnabled = true;
			context.drawImage(frame, ...whole);
		}
		context.restore();
	};
}
