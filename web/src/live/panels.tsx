import type { Node, Panel, Wall } from "../api/schema";
import { strings } from "../strings";

interface PanelStatus extends Panel {
	state: "online" | keyof typeof strings.live.panelStates;
}

export function withStates(panels: Panel[], nodes: Node[]): PanelStatus[] {
	const online = new Set(nodes.filter((node) => node.online).map((node) => node.name));
	const stateOf = (node: string) => (online.has(node) ? "online" : "offline");

	return panels.map((panel) => ({
		...panel,
		state: panel.node === null ? "vacant" : stateOf(panel.node),
	}));
}

/** Lies over the LEDs: outlines each panel, and says why a dark one is dark. */
export function PanelSeams({ wall, panels }: { wall: Wall; panels: PanelStatus[] }) {
	const across = (x: number) => `${(100 * x) / wall.width}%`;
	const down = (y: number) => `${(100 * y) / wall.height}%`;

	return (
		<div aria-hidden="true">
			{panels.map(({ number, state, x, y, width, height }) => (
				<div
					key={number}
					class="seam"
					style={{ left: across(x), top: down(y), width: across(width), height: down(height) }}
				>
					{state !== "online" && `${number} · ${strings.live.panelStates[state]}`}
				</div>
			))}
		</div>
	);
}
