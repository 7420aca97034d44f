import { useRef, useState } from "preact/hooks";
import { type Grid, same } from "./grid";

/** The steps that are kept hold this many dots between them. */
const MAX_DOTS = 16_000_000;

/** A drawing with undo and redo. */
export function useHistory(initial: () => Grid, onChange: (grid: Grid) => void) {
	const [grid, setGrid] = useState(initial);
	// Pointer events can come faster than the page is drawn.
	const steps = useRef({
		past: [] as Grid[],
		now: grid,
		future: [] as Grid[],
		open: false,
	}).current;

	function show(next: Grid) {
		steps.now = next;
		setGrid(next);
		onChange(next);
	}

	function travel(from: Grid[], to: Grid[]) {
		const next = from.pop();

		if (!next) return;
		to.push(steps.now);
		steps.open = false;
		show(next);
	}

	return {
		grid,
		canUndo: steps.past.length > 0,
		canRedo: steps.future.length > 0,
		undo: () => travel(steps.past, steps.future),
		redo: () => travel(steps.future, steps.past),
		/** With `continues`, it is undone together with the change before it, as one stroke. */
		apply(change: (grid: Grid) => Grid, continues = false) {
			const next = change(steps.now);

			steps.open &&= continues;
			if (same(next, steps.now)) return;
			if (!steps.open)
				steps.past = [...steps.past, steps.now].slice(-Math.ceil(MAX_DOTS / next.dots.length));
			steps.future = [];
			steps.open = true;
			show(next);
		},
	};
}
