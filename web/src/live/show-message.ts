import type { Api } from "../api/client";
import type { Playlist } from "../api/types";

/** Named after the wall, but never in place of a playlist that exists. */
async function newPlaylist(api: Api, wall: string): Promise<Playlist> {
	const taken = new Set((await api.playlists()).map(({ name }) => name));
	let name = wall;

	for (let n = 1; taken.has(name); n++) name = `messages-${n}`;
	return { name, items: [] };
}

/** Puts `text` in the first text item of the wall's default playlist, and plays that item. */
export async function showMessage(api: Api, wall: string, text: string) {
	const { default_playlist: name } = await api.wall(wall);
	const playlist = await (name === null ? newPlaylist(api, wall) : api.playlist(name));
	const found = playlist.items.findIndex(({ type }) => type === "text");
	const index = found < 0 ? playlist.items.length : found;

	playlist.items[index] = { ...playlist.items[index], type: "text", text };
	await api.savePlaylist(playlist);
	if (name === null) await api.changeWall(wall, { default_playlist: playlist.name });
	await api.jump(wall, index);
}
