// The API's documents, as far as the dashboard reads them. Absent values are null.

export interface Panel {
	number: number;
	node: string | null;
	x: number;
	y: number;
	width: number;
	height: number;
}

export interface Wall {
	name: string;
	width: number;
	height: number;
	fps: number;
	default_playlist: string | null;
	brightness: number;
	frozen: boolean;
	panels: Panel[];
}

export type Item =
	| { type: "text"; text: string }
	| { type: "media"; media: string }
	| { type: "color"; color: string };

export interface Playlist {
	name: string;
	items: Item[];
}

export interface WallNode {
	name: string;
	online: boolean;
}

/** What a wall plays at this instant, or nulls while it is dark. */
export type Now =
	{ playlist: string; index: number; item: Item } | { playlist: null; index: null; item: null };

/** `snapshot` is the light that the boards gave; `canvas` is what the server drew. */
export type FrameSource = "snapshot" | "canvas";
