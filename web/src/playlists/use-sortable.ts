import { useLayoutEffect, useRef } from "preact/hooks";
import Sortable from "sortablejs";

/** Lets a list's rows be dragged by their `.grip`, with a mouse or a finger. */
export function useSortable(onMove: (from: number, to: number) => void) {
	const list = useRef<HTMLOListElement>(null);
	const newest = useRef(onMove);

	newest.current = onMove;
	useLayoutEffect(() => {
		if (!list.current) return;

		const sortable = Sortable.create(list.current, {
			handle: ".grip",
			animation: 150,
			forceFallback: true,
			fallbackTolerance: 3,
			onEnd({ item, from, oldIndex = 0, newIndex = 0 }) {
				if (oldIndex === newIndex) return;
				// Preact owns the order, so the row goes back for it to move.
				item.remove();
				from.insertBefore(item, from.children[oldIndex] ?? null);
				newest.current(oldIndex, newIndex);
			},
		});

		return () => sortable.destroy();
	}, []);
	return list;
}
