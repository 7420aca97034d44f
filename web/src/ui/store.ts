import { useLayoutEffect, useState } from "preact/hooks";

/** A value that lives outside any component. */
export function createStore<T>(initial: T) {
	const listeners = new Set<(value: T) => void>();
	let current = initial;

	return {
		get: () => current,
		set(value: T) {
			current = value;
			for (const listener of listeners) listener(value);
		},
		subscribe(listener: (value: T) => void): () => void {
			listeners.add(listener);
			return () => listeners.delete(listener);
		},
	};
}

export function useStore<T>(store: ReturnType<typeof createStore<T>>): T {
	const [, setValue] = useState(store.get);

	useLayoutEffect(() => store.subscribe(setValue), [store]);
	return store.get();
}
