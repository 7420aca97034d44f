// Helpers for a playlist that is being edited.
import type { ItemInput, PlaylistInput } from "../api/schema";

/** What a playlist and a zone have in common. */
export type Sequence = Pick<PlaylistInput, "items" | "shuffle" | "transition">;

const KEY = Symbol();
let lastKey = 0;

/** Tells items and zones apart as they move. A spread keeps a symbol, and JSON leaves it out. */
export function keyOf(part: object): number {
	const keyed: { [KEY]?: number } = part;

	keyed[KEY] ??= ++lastKey;
	return keyed[KEY];
}

/** With keys of its own. */
export const copyOf = <T>(part: T): T => structuredClone(part);

export const spliced = <T>(list: T[], at: number, removed: number, ...added: T[]) => [
	...list.slice(0, at),
	...added,
	...list.slice(at + removed),
];

export const moved = <T>(list: T[], from: number, to: number) =>
	spliced(spliced(list, from, 1), to, 0, ...list.slice(from, from + 1));

/** The item, with `change` made to it or to each one in its zones. */
function mapLeaves(item: ItemInput, change: (leaf: ItemInput) => ItemInput): ItemInput {
	if (item.type !== "zones") return change(item);
	return {
		...item,
		zones: item.zones.map((zone) => ({
			...zone,
			items: zone.items.map((inner) => mapLeaves(inner, change)),
		})),
	};
}

const lacksChoice = (item: ItemInput) =>
	(item.type === "media" && !item.media) || (item.type === "playlist" && !item.playlist);

/** An item whose file or playlist is yet to be chosen shows as dark, not as a mistake. */
export const drawable = (item: ItemInput) =>
	mapLeaves(item, (leaf) => (lacksChoice(leaf) ? { type: "color", color: "black" } : leaf));

/** For a thumbnail: text that scrolls would start out of sight. */
export const stilled = (item: ItemInput) =>
	mapLeaves(drawable(item), (leaf) => (leaf.type === "text" ? { ...leaf, effect: "still" } : leaf));
