import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { streamFrames } from "./frames";
import { ledPainter, pitchFor } from "./leds";
import "./led-view.css";

interface Props {
	/** In LEDs. */
	size: { width: number; height: number };
	label: string;
	/** Fetches a frame. Null leaves the last one in place. */
	load: (() => Promise<ArrayBuffer>) | null;
	/** Without it, frames stream. With it, one is fetched whenever it changes. */
	stillOf?: string;
	/** The share of the window's height that it may take, so that controls stay in sight. */
	maxHeight?: number;
	/** Laid over the LEDs. */
	children?: ComponentChildren;
}

function onScreen(element: Element): boolean {
	const { top, bottom } = element.getBoundingClientRect();

	return bottom > 0 && top < innerHeight;
}

/** The size in screen pixels that `ref`'s element may fill. */
export function useRoom(maxHeight: number) {
	const ref = useRef<HTMLDivElement>(null);
	const [room, setRoom] = useState({ width: 0, height: 0, density: 1 });

	useLayoutEffect(() => {
		const measure = () =>
			setRoom({
				width: (ref.current?.clientWidth ?? 0) * devicePixelRatio,
				height: document.documentElement.clientHeight * maxHeight * devicePixelRatio,
				density: devicePixelRatio,
			});
		const observer = new ResizeObserver(measure);

		measure();
		if (ref.current) observer.observe(ref.current);
		addEventListener("resize", measure);
		return () => {
			observer.disconnect();
			removeEventListener("resize", measure);
		};
	}, [maxHeight]);

	return { ref, ...room };
}

/** Pictures from the server, as round LEDs. */
export function LedView({ size, label, load, stillOf, maxHeight = 0.5, children }: Props) {
	const canvasRef = useRef<HTMLCanvasElement>(null);
	const room = useRoom(maxHeight);
	const pitch = pitchFor(Math.min(room.width / size.width, room.height / size.height));
	const width = Math.ceil(size.width * pitch);
	const height = Math.ceil(size.height * pitch);
	const newest = useRef({ load, stillOf });

	newest.current = { load, stillOf };
	useEffect(() => {
		const canvas = canvasRef.current;

		if (!canvas || width * height === 0) return;
		return streamFrames({
			wanted: () => (onScreen(canvas) ? newest.current : { load: null }),
			draw: ledPainter(canvas, pitch),
		});
	}, [pitch, width, height]);

	return (
		<div ref={room.ref}>
			<div class="leds" style={{ width: `${width / room.density}px` }}>
				<canvas ref={canvasRef} width={width} height={height} role="img" aria-label={label} />
				{children}
			</div>
		</div>
	);
}
