// A picture being drawn, and what the tools do to it. Each change makes a new one, for undo.
import { hexOf } from "../ui/color";

export interface Size {
	width: number;
	height: number;
}

export interface Point {
	x: number;
	y: number;
}

export interface Grid extends Size {
	/** In reading order. Each is CLEAR, or 0xrrggbbff. */
	dots: Uint32Array;
}

export const CLEAR = 0;

export const inkOf = (color: string) => Number.parseInt(`${hexOf(color).slice(1)}ff`, 16);
export const colorOf = (ink: number) => `#${ink.toString(16).padStart(8, "0").slice(0, 6)}`;

const holds = ({ width, height }: Size, { x, y }: Point) =>
	x >= 0 && y >= 0 && x < width && y < height;

export const dotAt = (grid: Grid, at: Point) =>
	holds(grid, at) ? (grid.dots[at.y * grid.width + at.x] ?? CLEAR) : CLEAR;

function build({ width, height }: Size, dot: (at: Point) => number): Grid {
	const dots = new Uint32Array(width * height);

	return {
		width,
		height,
		dots: dots.map((_, i) => dot({ x: i % width, y: Math.floor(i / width) })),
	};
}

export const cleared = (size: Size) => build(size, () => CLEAR);
export const resized = (grid: Grid, size: Size) => build(size, (at) => dotAt(grid, at));

/** What leaves one edge comes in at the other, so nothing is lost. */
export const shifted = (grid: Grid, by: Point) =>
	build(grid, ({ x, y }) =>
		dotAt(grid, {
			x: (x - by.x + grid.width) % grid.width,
			y: (y - by.y + grid.height) % grid.height,
		}),
	);

/** A whole line, because a quick pointer skips dots. */
export function stroked(grid: Grid, from: Point, to: Point, ink: number): Grid {
	const dots = grid.dots.slice();
	const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);

	for (let i = 0; i <= steps; i++) {
		const x = Math.round(from.x + ((to.x - from.x) * i) / steps);
		const y = Math.round(from.y + ((to.y - from.y) * i) / steps);

		if (holds(grid, { x, y })) dots[y * grid.width + x] = ink;
	}
	return { ...grid, dots };
}

export function filled(grid: Grid, start: Point, ink: number): Grid {
	const result = { ...grid, dots: grid.dots.slice() };
	const old = dotAt(grid, start);
	const edge = old === ink ? [] : [start];

	for (let at = edge.pop(); at; at = edge.pop()) {
		const { x, y } = at;

		if (!holds(grid, at) || dotAt(result, at) !== old) continue;
		result.dots[y * grid.width + x] = ink;
		edge.push({ x: x - 1, y }, { x: x + 1, y }, { x, y: y - 1 }, { x, y: y + 1 });
	}
	return result;
}

export const same = (a: Grid, b: Grid) =>
	a.width === b.width && a.height === b.height && a.dots.every((dot, i) => dot === b.dots[i]);

/** From the API's rows, in which each character is a dot. */
export function fromRows(rows: string[], palette: Record<string, string> = { "#": "white" }): Grid {
	const inks = new Map(Object.entries(palette).map(([symbol, color]) => [symbol, inkOf(color)]));
	const symbols = rows.map((row) => [...row]);

	return build(
		{ width: symbols[0]?.length || 1, height: rows.length },
		({ x, y }) => inks.get(symbols[y]?.[x] ?? "") ?? CLEAR,
	);
}

/** The first is a glyph's lit dot. After the letters come the Han characters, which are many. */
const symbolFor = (n: number) =>
	"#abcdefghijklmnopqrstuvwxyz"[n] ?? String.fromCodePoint(0x4e00 + n);

export function toRows({ width, height, dots }: Grid) {
	const inks = [...new Set(dots)].filter((ink) => ink !== CLEAR);
	const symbols = new Map(inks.map((ink, n) => [ink, symbolFor(n)]));
	const row = (y: number) =>
		Array.from(dots.subarray(y * width, (y + 1) * width), (dot) => symbols.get(dot) ?? ".");

	return {
		rows: Array.from({ length: height }, (_, y) => row(y).join("")),
		palette: inks.length
			? Object.fromEntries(inks.map((ink, n) => [symbolFor(n), colorOf(ink)]))
			: undefined,
	};
}
