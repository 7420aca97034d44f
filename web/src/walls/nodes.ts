// Which node shows which panel.
import { ApiError, path, request } from "../api/client";
import { nodeReports } from "../api/events";
import type { Node, Panel, Wall, WallInput } from "../api/schema";
import { strings } from "../strings";
import { LOCALE } from "../strings/format";
import { useStore } from "../ui/store";

const collator = new Intl.Collator(LOCALE, { numeric: true });

/** As people count: node-2 comes before node-10. */
export const inOrder = (nodes: Node[]) =>
	[...nodes].sort((a, b) => collator.compare(a.name, b.name));

/** Reports can be a second old, so a `wall` that is at hand has the last word on who is on it. */
export function useNodes(wall?: Wall) {
	const numbers = new Map(wall?.panels.map(({ node, number }) => [node, number]));

	return inOrder(useStore(nodeReports) ?? []).map((node) => {
		const panel = numbers.get(node.name) ?? null;

		if (wall && panel !== null) return { ...node, wall: wall.name, panel };
		return node.wall === wall?.name ? { ...node, wall: null, panel } : node;
	});
}

/** Those that are online come first. */
export const spares = (nodes: Node[]) =>
	nodes
		.filter(({ wall, revoked }) => wall === null && !revoked)
		.sort((a, b) => Number(b.online) - Number(a.online));

/** Saves unless the wall has changed since it had `etag`. */
export async function patchWall(name: string, patch: WallInput, etag?: string | null) {
	try {
		await request("PATCH", path`/walls/${name}`, patch, { etag });
	} catch (error) {
		const stale = error instanceof ApiError && error.status === 412;

		throw stale ? new Error(strings.walls.changedMeanwhile) : error;
	}
}

const boardOf = ({ node, brightness, gamma, gain, full_white_amps }: Panel) => ({
	node,
	brightness,
	gamma,
	gain,
	full_white_amps,
});

/** A node from elsewhere on the wall swaps with this panel's, and each keeps its calibration. */
export async function assignNode(wall: string, number: number, node: string | null) {
	const response = await request("GET", path`/walls/${wall}`);
	const { panels }: Wall = await response.json();
	const here = panels.find((panel) => panel.number === number);
	const there = panels.find((panel) => node !== null && panel.node === node);

	if (!here) throw new Error(strings.walls.changedMeanwhile);
	if (there) {
		const board = boardOf(there);

		Object.assign(there, boardOf(here));
		Object.assign(here, board);
	}
	here.node = node;
	await patchWall(wall, { panels }, response.headers.get("ETag"));
}
