import { useCallback } from "preact/hooks";
import type { Item, Wall } from "../api/types";
import { useApi } from "../session/use-session";
import { strings } from "../strings";
import { usePoll } from "../ui/use-poll";

const POLL_MS = 300;

function title(item: Item): string {
	switch (item.type) {
		case "text":
			return item.text;
		case "media":
			return item.media;
		case "color":
			return item.color;
	}
}

export function NowPlaying({ wall }: { wall: Wall }) {
	const api = useApi();
	const load = useCallback(() => api.now(wall.name), [api, wall.name]);
	const now = usePoll(load, POLL_MS).value;

	if (!now?.item) return <p class="now">{now && strings.now.dark}</p>;
	return (
		<p class="now">
			<span class="now-state">{wall.frozen ? strings.now.frozen : strings.now.playing}</span>
			<bdi class="now-title">{title(now.item)}</bdi>
			<span class="now-place">{strings.now.place(now.index, now.playlist)}</span>
		</p>
	);
}
