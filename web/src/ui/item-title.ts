import type { ItemInput } from "../api/schema";
import { strings } from "../strings";

/** What people know an item by. */
export function itemTitle(item: ItemInput): string {
	if (item.type === "text") return item.text;
	if (item.type === "media") return item.media;
	return item.type === "playlist" ? item.playlist : strings.itemTypes[item.type];
}
