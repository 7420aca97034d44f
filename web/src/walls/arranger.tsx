// The drawing in which panels are dragged, by mouse, finger or keys.
import type { TargetedKeyboardEvent, TargetedPointerEvent } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { strings } from "../strings";
import {
	type Axis,
	bounds,
	canvasOf,
	type Layout,
	nearest,
	type Place,
	type Rect,
	spread,
	stops,
	turned,
} from "./geometry";

/** In screen pixels. */
const SNAP_REACH = 12;
const DRAG_START = 4;
const ARROWS: Record<string, [Axis, number]> = {
	ArrowLeft: ["x", -1],
	ArrowRight: ["x", 1],
	ArrowUp: ["y", -1],
	ArrowDown: ["y", 1],
};
const words = strings.walls.layout;

interface Drag {
	from: Place;
	pointer: Record<Axis, number>;
	/** Canvas pixels to a screen pixel. */
	scale: number;
	to?: Place;
}

function dragged(drag: Drag, places: Place[], pointer: Record<Axis, number>): Place {
	const along = (axis: Axis) => {
		const free = drag.from[axis] + (pointer[axis] - drag.pointer[axis]) * drag.scale;

		return (
			nearest(free, stops(drag.from, places, axis), SNAP_REACH * drag.scale) ?? Math.round(free)
		);
	};

	return { ...drag.from, x: along("x"), y: along("y") };
}

function stepped(place: Place, places: Place[], [axis, sign]: [Axis, number], jump: boolean) {
	const at = place[axis];
	const ahead = stops(place, places, axis).filter((stop) => (stop - at) * sign > 0);

	return { ...place, [axis]: jump ? (nearest(at, ahead) ?? at) : at + sign };
}

/** Everything, with room around it to drag a panel into. */
function viewOf(rects: Rect[]): Rect {
	const { x, y, width, height } = bounds(rects);
	const margin = Math.max(width / 8, height / 3, Math.min(width, height, 32));

	return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

const within = (view: Rect, rect: Rect) => ({
	left: `${(100 * (rect.x - view.x)) / view.width}%`,
	top: `${(100 * (rect.y - view.y)) / view.height}%`,
	width: `${(100 * rect.width) / view.width}%`,
	height: `${(100 * rect.height) / view.height}%`,
});

interface Props {
	layout: Layout;
	selected?: Place;
	nodeOf(number: number): string | null | undefined;
	onSelect(number: number): void;
	onChange(place: Place): void;
}

export function Arranger({ layout, selected, nodeOf, onSelect, onChange }: Props) {
	const board = useRef<HTMLDivElement>(null);
	const help = useId();
	const [drag, setDrag] = useState<Drag>();
	const movable = layout.mode === "tiled";
	const places = movable ? layout.places : spread(layout.places);
	const canvas = canvasOf(layout);
	const view = viewOf(movable ? [canvas, ...places] : places);

	// Of the panels, only the selected one is a stop for Tab, so the focus goes with it.
	useLayoutEffect(() => {
		if (board.current?.contains(document.activeElement))
			board.current
				.querySelector<HTMLElement>("[aria-pressed=true]")
				?.focus({ preventScroll: true });
	}, [selected?.number]);

	function grab(from: Place, event: TargetedPointerEvent<HTMLElement>) {
		if (!movable || !board.current || event.button !== 0) return;
		event.currentTarget.setPointerCapture(event.pointerId);
		onSelect(from.number);
		setDrag({
			from,
			pointer: { x: event.x, y: event.y },
			scale: view.width / board.current.clientWidth,
		});
	}

	/** Nothing until the pointer has moved further than a tap does. */
	function destination({ x, y }: PointerEvent) {
		if (drag && (drag.to || Math.hypot(x - drag.pointer.x, y - drag.pointer.y) >= DRAG_START))
			return dragged(drag, places, { x, y });
	}

	function drop(event: PointerEvent) {
		const to = destination(event);

		if (to) onChange(to);
		setDrag(undefined);
	}

	function press(event: TargetedKeyboardEvent<HTMLElement>) {
		if (!selected || event.ctrlKey || event.metaKey || event.altKey) return;

		const arrow = ARROWS[event.key];
		const pick = (by: number) =>
			onSelect(
				(places.at((layout.places.indexOf(selected) + by) % places.length) ?? selected).number,
			);

		if (arrow && movable) onChange(stepped(selected, places, arrow, event.shiftKey));
		// By its place too, since a Thai or Persian keyboard has no R.
		else if (event.key.toLowerCase() === "r" || event.code === "KeyR") onChange(turned(selected));
		else if (event.key === "PageDown") pick(1);
		else if (event.key === "PageUp") pick(-1);
		else if (event.key === "Escape") setDrag(undefined);
		else return;
		event.preventDefault();
	}

	return (
		<div>
			<div class="stage walls-stage">
				<div
					ref={board}
					class="walls-board"
					data-movable={movable}
					style={{ "--aspect": view.width / view.height }}
				>
					{movable && <div class="walls-canvas" style={within(view, canvas)} />}
					{places.map((place) => {
						const { number, rotation } = place;
						const shown = drag?.to?.number === number ? drag.to : place;

						return (
							<button
								key={number}
								type="button"
								style={within(view, shown)}
								tabIndex={number === selected?.number ? 0 : -1}
								aria-pressed={number === selected?.number}
								aria-describedby={help}
								onClick={() => onSelect(number)}
								onFocus={() => onSelect(number)}
								onKeyDown={press}
								onPointerDown={(event) => grab(place, event)}
								onPointerMove={(event) => drag && setDrag({ ...drag, to: destination(event) })}
								onPointerUp={drop}
								onPointerCancel={() => setDrag(undefined)}
							>
								<span class="unseen">
									{movable ? words.describe(number, shown.x, shown.y) : strings.walls.panel(number)}
								</span>
								<strong aria-hidden>{number}</strong>
								<bdi class="one-line">{nodeOf(number)}</bdi>
								{rotation > 0 && <small>{rotation}°</small>}
							</button>
						);
					})}
				</div>
			</div>
			<p id={help} class="note">
				{movable ? words.help : words.cloneHelp}
			</p>
		</div>
	);
}
