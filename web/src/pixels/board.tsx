import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { strings } from "../strings";
import { ARROWS, clamp } from "../ui/arrows";
import { useRoom } from "../ui/led-view";
import { ledPainter, pitchFor } from "../ui/leds";
import { CLEAR, dotAt, type Grid, type Point } from "./grid";

const MAX_PITCH = 44;
const MAX_CANVAS = 4096;
const words = strings.pixels;

interface Props {
	grid: Grid;
	zoom: number;
	/** A finger scrolls the board, and nothing draws. */
	panning: boolean;
	/** A stroke starts with a touch of one dot, and goes on with lines. */
	onTouch(at: Point): void;
	onLine(from: Point, to: Point): void;
}

function toCanvas({ width, height, dots }: Grid) {
	const canvas = Object.assign(document.createElement("canvas"), { width, height });
	const image = new ImageData(width, height);
	const bytes = new DataView(image.data.buffer);

	for (const [i, dot] of dots.entries()) bytes.setUint32(i * 4, dot | 0xff);
	canvas.getContext("2d")?.putImageData(image, 0, 0);
	return canvas;
}

/** The drawing as round LEDs, which takes a mouse, a finger or the keyboard. */
export function Board({ grid, zoom, panning, onTouch, onLine }: Props) {
	const { width, height } = grid;
	const room = useRoom(0.45);
	const fitting = Math.min(room.width / width, room.height / height, MAX_PITCH * room.density);
	const pitch = pitchFor(Math.min(fitting * zoom, MAX_CANVAS / Math.max(width, height)));
	const canvas = useRef<HTMLCanvasElement>(null);
	const marker = useRef<HTMLDivElement>(null);
	const last = useRef<Point | null>(null);
	const [wanted, setCursor] = useState({ x: 0, y: 0 });
	const help = useId();

	const inside = ({ x, y }: Point) => ({ x: clamp(x, 0, width - 1), y: clamp(y, 0, height - 1) });
	const cursor = inside(wanted);

	useLayoutEffect(() => {
		if (canvas.current && pitch > 0) ledPainter(canvas.current, pitch)(toCanvas(grid));
	}, [grid, pitch]);

	useLayoutEffect(() => {
		if (marker.current?.parentElement?.matches(":focus-visible"))
			marker.current.scrollIntoView({ block: "nearest", inline: "nearest" });
	}, [wanted]);

	function dotUnder({ clientX, clientY }: PointerEvent) {
		const box = canvas.current?.getBoundingClientRect() ?? new DOMRect();

		return {
			x: Math.floor(((clientX - box.left) / box.width) * width),
			y: Math.floor(((clientY - box.top) / box.height) * height),
		};
	}

	function press(event: PointerEvent) {
		if (panning || event.button !== 0 || !event.isPrimary) return;
		canvas.current?.setPointerCapture(event.pointerId);
		last.current = dotUnder(event);
		setCursor(last.current);
		onTouch(last.current);
	}

	function drag(event: PointerEvent) {
		const from = last.current;

		if (!from || !event.isPrimary) return;
		last.current = dotUnder(event);
		onLine(from, last.current);
	}

	function type(event: KeyboardEvent) {
		const way = ARROWS[event.key];

		if (way) {
			const next = inside({ x: cursor.x + way.x, y: cursor.y + way.y });

			setCursor(next);
			if (event.shiftKey) onLine(cursor, next);
		} else if (event.key === " " || event.key === "Enter") onTouch(cursor);
		else return;
		event.preventDefault();
	}

	return (
		<div>
			<div class="stage pixel-stage">
				<div ref={room.ref} class="pixel-room" data-zoomed={zoom > 1}>
					<div
						class="pixel-board"
						style={{ width: `${(width * pitch) / room.density}px` }}
						role="application"
						// biome-ignore lint/a11y/noNoninteractiveTabindex: it is drawn on with the keyboard
						tabIndex={0}
						aria-label={words.board}
						aria-describedby={help}
						onKeyDown={type}
					>
						<canvas
							ref={canvas}
							width={Math.ceil(width * pitch)}
							height={Math.ceil(height * pitch)}
							data-panning={panning}
							onPointerDown={press}
							onPointerMove={drag}
							onLostPointerCapture={() => {
								last.current = null;
							}}
						/>
						<div
							ref={marker}
							class="pixel-cursor"
							style={{
								left: `${(100 * cursor.x) / width}%`,
								top: `${(100 * cursor.y) / height}%`,
								width: `${100 / width}%`,
								height: `${100 / height}%`,
							}}
						/>
					</div>
				</div>
			</div>
			<p id={help} class="note pixel-help">
				{words.keys}
			</p>
			<p class="unseen" aria-live="polite">
				{words.cursor(cursor.x, cursor.y, dotAt(grid, cursor) !== CLEAR)}
			</p>
		</div>
	);
}
