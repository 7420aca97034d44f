// Every panel's origin, and the node that shows it.
import { ChevronDown } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Node, Panel, Wall } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { Dialog } from "../ui/dialog";
import { Section } from "../ui/page";
import { Failure } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { toast } from "../ui/toast";
import { useAction } from "../ui/use-action";
import { NodeLine, NodeState } from "./node-state";
import { assignNode, spares, useNodes } from "./nodes";

const { panels: words, assign, size } = strings.walls;

interface ChooserProps {
	wall: Wall;
	panel: Panel;
	nodes: Node[];
	onClose(): void;
}

function NodeChooser({ wall, panel, nodes, onClose }: ChooserProps) {
	const { run, error } = useAction();
	const free = spares(nodes);
	const others = nodes.filter((node) => node.wall === wall.name && node.name !== panel.node);
	const choose = (node: string | null) =>
		run(async () => {
			await assignNode(wall.name, panel.number, node);
			if (node) toast(assign.done(node, panel.number));
			onClose();
		});

	return (
		<Dialog title={assign.title(panel.number)} onClose={onClose}>
			<div class="stack">
				<Failure error={error} />
				{free.length === 0 && <p class="note">{assign.noSpares}</p>}
				<div class="walls-nodes">
					{[...free, ...others].map((node) => (
						<button key={node.name} type="button" onClick={() => choose(node.name)}>
							<NodeLine node={node} note={node.panel ? assign.swap(node.panel) : assign.spare} />
						</button>
					))}
				</div>
				{panel.node !== null && (
					<button type="button" class="quiet" onClick={() => choose(null)}>
						{assign.clear}
					</button>
				)}
			</div>
		</Dialog>
	);
}

const orientation = ({ rotation, flip_x, flip_y }: Panel) =>
	[
		rotation ? words.turned(rotation) : words.upright,
		flip_x && words.mirroredX,
		flip_y && words.mirroredY,
	]
		.filter(Boolean)
		.join(", ");

export function PanelTable({ wall }: { wall: Wall }) {
	const canEdit = useCan("editor");
	const nodes = useNodes(wall);
	const joined = new Map<string | null, Node>(nodes.map((node) => [node.name, node]));
	const [choosing, setChoosing] = useState<Panel>();

	const nodeButton = (panel: Panel) => (
		<button
			type="button"
			class="walls-assign"
			aria-label={assign.button(panel.node ?? assign.choose, panel.number)}
			onClick={() => setChoosing(panel)}
		>
			<bdi class="one-line">{panel.node ?? assign.choose}</bdi>
			<ChevronDown aria-hidden />
		</button>
	);
	const columns: Column<Panel>[] = [
		{ title: words.number, cell: ({ number }) => number },
		{ title: words.origin, cell: ({ x, y }) => `${x}, ${y}` },
		{ title: words.node, cell: canEdit ? nodeButton : ({ node }) => node },
		{ title: words.state, cell: ({ node }) => <NodeState name={node} node={joined.get(node)} /> },
		{ title: words.size, cell: size },
		{ title: words.turn, cell: orientation },
	];

	return (
		<Section title={words.title} about={words.about}>
			<div class="walls-panels">
				<Table
					label={words.title}
					columns={columns}
					rows={wall.panels}
					rowKey={({ number }) => number}
				/>
			</div>
			{choosing && (
				<NodeChooser
					wall={wall}
					panel={choosing}
					nodes={nodes}
					onClose={() => setChoosing(undefined)}
				/>
			)}
		</Section>
	);
}
