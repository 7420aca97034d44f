import type { ComponentChildren } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { FrameSource, Wall } from "../api/types";
import { useApi } from "../session/use-session";
import { strings } from "../strings";
import { streamFrames } from "./frames";
import { ledPainter, pitchFor } from "./leds";

/** Of the window's height, so that a tall wall leaves its controls in sight. */
const MAX_HEIGHT = 0.6;

interface Props {
	wall: Wall;
	source: FrameSource;
	paused: boolean;
	/** Laid over the LEDs. */
	children: ComponentChildren;
}

function onScreen(element: Element): boolean {
	const { top, bottom } = element.getBoundingClientRect();

	return bottom > 0 && top < innerHeight;
}

/** The size in screen pixels that `ref`'s element may fill. */
function useRoom() {
	const ref = useRef<HTMLDivElement>(null);
	const [room, setRoom] = useState({ width: 0, height: 0, density: 1 });

	useLayoutEffect(() => {
		const measure = () =>
			setRoom({
				width: (ref.current?.clientWidth ?? 0) * devicePixelRatio,
				height: document.documentElement.clientHeight * MAX_HEIGHT * devicePixelRatio,
				density: devicePixelRatio,
			});
		const observer = new ResizeObserver(measure);

		measure();
		observer.observe(document.body);
		addEventListener("resize", measure);
		return () => {
			observer.disconnect();
			removeEventListener("resize", measure);
		};
	}, []);

	return { ref, ...room };
}

export function LedView({ wall, source, paused, children }: Props) {
	const api = useApi();
	const canvasRef = useRef<HTMLCanvasElement>(null);
	const room = useRoom();
	const pitch = pitchFor(Math.min(room.width / wall.width, room.height / wall.height));
	const width = Math.ceil(wall.width * pitch);
	const height = Math.ceil(wall.height * pitch);

	useEffect(() => {
		const canvas = canvasRef.current;

		if (!canvas || paused) return;
		return streamFrames({
			load: () => api.frame(wall.name, source),
			draw: ledPainter(canvas, pitch),
			visible: () => onScreen(canvas),
		});
	}, [api, wall.name, source, pitch, paused]);

	return (
		<div ref={room.ref}>
			<div class="leds" style={{ width: `${width / room.density}px` }}>
				<canvas
					ref={canvasRef}
					width={width}
					height={height}
					role="img"
					aria-label={strings.wall.pictures[source]}
				/>
				{children}
			</div>
		</div>
	);
}
