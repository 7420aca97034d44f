// A wall's layout as the editor holds it, and the arithmetic of moving panels about.
import type { Panel, Wall, WallInput } from "../api/schema";

export type Size = Pick<Panel, "width" | "height">;
export type Rect = Size & Pick<Panel, "x" | "y">;
export type Place = Rect & Pick<Panel, "number" | "rotation" | "flip_x" | "flip_y">;
export type Axis = "x" | "y";

export interface Layout {
	mode: Wall["mode"];
	/** A null side fits the panels, wherever they have been dragged. */
	width: number | null;
	height: number | null;
	places: Place[];
}

export const USUAL_BOARD: Size = { width: 64, height: 32 };
const UPRIGHT = { rotation: 0, flip_x: false, flip_y: false } as const;
const SIDE = { x: "width", y: "height" } as const;

const end = (rect: Rect, axis: Axis) => rect[axis] + rect[SIDE[axis]];

export const sameSize = (a: Size, b: Size) => a.width === b.width && a.height === b.height;
export const swapSides = ({ width, height }: Size): Size => ({ width: height, height: width });

/** The board that would show this panel pixel for pixel. */
export const boardFor = (place: Place): Size => (place.rotation % 180 ? swapSides(place) : place);

export function bounds(rects: Rect[]): Rect {
	if (rects.length === 0) return { x: 0, y: 0, ...USUAL_BOARD };

	const x = Math.min(...rects.map((rect) => rect.x));
	const y = Math.min(...rects.map((rect) => rect.y));

	return {
		x,
		y,
		width: Math.max(...rects.map((rect) => end(rect, "x"))) - x,
		height: Math.max(...rects.map((rect) => end(rect, "y"))) - y,
	};
}

/** Clones have no places of their own, so they are drawn in rows. */
export function spread<T extends Rect>(rects: T[]): T[] {
	const { width, height } = bounds(stacked(rects));
	const columns = Math.ceil(Math.sqrt(rects.length));

	return rects.map((rect, i) => ({
		...rect,
		x: (i % columns) * width,
		y: Math.floor(i / columns) * height,
	}));
}

const stacked = <T extends Rect>(rects: T[]) => rects.map((rect) => ({ ...rect, x: 0, y: 0 }));
const onCanvas = ({ mode, places }: Layout) => (mode === "clone" ? stacked(places) : places);

/** Where the canvas lies among the places. */
export function canvasOf(layout: Layout): Rect {
	const fitted = bounds(onCanvas(layout));

	return {
		...fitted,
		...(layout.width !== null && { x: 0, width: layout.width }),
		...(layout.height !== null && { y: 0, height: layout.height }),
	};
}

export function layoutOf({ mode, width, height, panels }: Wall): Layout {
	const places = panels.map(
		({ node, brightness, gamma, gain, full_white_amps, ...place }): Place => place,
	);
	const fitted = bounds(mode === "clone" ? stacked(places) : places);

	return {
		mode,
		width: fitted.width === width ? null : width,
		height: fitted.height === height ? null : height,
		places: mode === "clone" ? spread(places) : places,
	};
}

/** The change that gives `wall` this layout. Its panels keep their nodes and calibration. */
export function patchFor(layout: Layout, wall: Wall): WallInput {
	const { x, y, width, height } = canvasOf(layout);
	const saved = new Map(wall.panels.map((panel) => [panel.number, panel]));
	const panels = onCanvas(layout).map((place) => ({
		...saved.get(place.number),
		...place,
		x: place.x - x,
		y: place.y - y,
	}));

	return { mode: layout.mode, width, height, panels };
}

export function gridPlaces(columns: number, rows: number, board: Size, gap: Record<Axis, number>) {
	return Array.from({ length: columns * rows }, (_, i) => ({
		...board,
		number: i + 1,
		x: (i % columns) * (board.width + gap.x),
		y: Math.floor(i / columns) * (board.height + gap.y),
	}));
}

export const turned = (place: Place): Place => ({
	...place,
	...swapSides(place),
	rotation: ((place.rotation + 90) % 360) as Place["rotation"],
});

/** A panel like `model`, at the right-hand end of the wall. */
export function newPlace(places: Place[], number: number, model?: Place): Place {
	if (!model) return { number, x: 0, y: 0, ...USUAL_BOARD, ...UPRIGHT };
	return { ...model, number, x: end(bounds(places), "x") + bezel(places, "x") };
}

/** The narrowest gap between columns or rows. */
export function bezel(rects: Rect[], axis: Axis): number {
	const starts = [...new Set(rects.map((rect) => rect[axis]))];
	const ends = [...new Set(rects.map((rect) => end(rect, axis)))];
	const gap = ends.reduce(
		(least, edge) => Math.min(least, ...starts.filter((s) => s >= edge).map((s) => s - edge)),
		Infinity,
	);

	// Anything wider is a missing panel.
	return rects.some((rect) => gap < rect[SIDE[axis]] / 2) ? gap : 0;
}

/** The origins at which `moved` lines up with another panel, or stands beside it. */
export function stops(moved: Place, places: Place[], axis: Axis): number[] {
	const length = moved[SIDE[axis]];
	const gap = bezel(places, axis);

	return places.flatMap((other) => {
		const [from, to] = [other[axis], end(other, axis)];

		return other.number === moved.number
			? []
			: [from, to - length, to, from - length, to + gap, from - length - gap];
	});
}

/** The stop that is nearest to `value`, if one is within `reach`. */
export function nearest(value: number, among: number[], reach = Infinity): number | undefined {
	const distance = (stop: number) => Math.abs(stop - value);

	return among
		.filter((stop) => distance(stop) <= reach)
		.sort((a, b) => distance(a) - distance(b))[0];
}

const meet = (a: Rect, b: Rect, axis: Axis) => a[axis] < end(b, axis) && b[axis] < end(a, axis);

export const overlapping = (place: Place, places: Place[]) =>
	places.find((other) => other !== place && meet(place, other, "x") && meet(place, other, "y"));

export function firstOutside(layout: Layout) {
	const canvas = canvasOf(layout);

	return onCanvas(layout).find((place) => !sameSize(bounds([canvas, place]), canvas));
}
