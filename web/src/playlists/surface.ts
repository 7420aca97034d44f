// What previews are drawn on: a wall, or a bare size when there is none or it is a zone's.
import { useState } from "preact/hooks";
import { path, query } from "../api/client";
import type { Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { recall, remember } from "../ui/memory";

export interface Surface {
	width: number;
	height: number;
	timezone?: string;
	wall?: string;
}

const NO_WALL: Surface = { width: 128, height: 32 };

export function previewUrl({ wall, ...size }: Surface, time: { t_ms: number; at?: string }) {
	return wall
		? path`/walls/${wall}/preview.png` + query(time)
		: `/preview.png${query({ ...size, ...time })}`;
}

/** The wall that the user last picked. `surface` is undefined until the walls are known. */
export function useSurface() {
	const walls = useList<Wall>("/walls", { kinds: ["wall"] }).value;
	const [name, setName] = useState(() => recall("previewWall"));
	const wall = walls?.find((one) => one.name === name) ?? walls?.[0];
	const surface: Surface | undefined = wall
		? { wall: wall.name, width: wall.width, height: wall.height, timezone: wall.timezone }
		: walls && NO_WALL;

	function pick(chosen: string) {
		remember("previewWall", chosen);
		setName(chosen);
	}

	return { walls: walls ?? [], surface, pick };
}
