// Where the user is, kept in the fragment as #/page/name, so that links and Back work.
import { useLayoutEffect } from "preact/hooks";
import { strings } from "../strings";
import { createStore, useStore } from "./store";

function decode(part: string) {
	try {
		return decodeURIComponent(part);
	} catch {
		return part;
	}
}

const parse = () => (location.hash.startsWith("#/") ? location.hash.slice(2).split("/") : []);
const route = createStore(parse().map(decode));
const unsaved = new Set<object>();

export const mayLeave = () => unsaved.size === 0 || confirm(strings.common.leave);

addEventListener("hashchange", ({ oldURL }) => {
	if (!mayLeave()) history.pushState(null, "", oldURL);
	else route.set(parse().map(decode));
});
addEventListener("beforeunload", (event) => {
	if (unsaved.size > 0) event.preventDefault();
});

export const href = (...parts: string[]) => `#/${parts.map(encodeURIComponent).join("/")}`;

/** Goes there without asking about unsaved work. */
export function navigate(...parts: string[]) {
	history.pushState(null, "", href(...parts));
	route.set(parts);
}

export const useRoute = () => useStore(route);

/** While `dirty`, leaving the page asks first. */
export function useUnsaved(dirty: boolean) {
	useLayoutEffect(() => {
		const mine = {};

		if (dirty) unsaved.add(mine);
		return () => unsaved.delete(mine);
	}, [dirty]);
}
