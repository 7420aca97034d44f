import type { Panel, Wall, WallNode } from "../api/types";
import { strings } from "../strings";

interface PanelStatus extends Panel {
	state: keyof typeof strings.panels.states;
}

export function withStates(panels: Panel[], nodes: WallNode[]): PanelStatus[] {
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
					{state !== "online" && `${number} · ${strings.panels.states[state]}`}
				</div>
			))}
		</div>
	);
}

export function PanelList({ panels }: { panels: PanelStatus[] }) {
	const online = panels.filter(({ state }) => state === "online").length;

	return (
		<div class="panels">
			<h3>{strings.panels.title}</h3>
			<span class="note">{strings.panels.online(online, panels.length)}</span>
			<ul>
				{panels.map(({ number, node, state }) => (
					<li key={number}>
						<span class="panel-number">{number}</span>
						<div>
							<bdi>{node}</bdi>
							<p class="note panel-state" data-state={state}>
								{strings.panels.states[state]}
							</p>
						</div>
					</li>
				))}
			</ul>
		</div>
	);
}
