import type { Node } from "../api/schema";
import { strings } from "../strings";

const TONES = { online: "good", offline: "bad", revoked: "bad", awaited: "warn", vacant: "warn" };

/** `name` is what a panel asks for, and `node` what has joined under it. */
export function NodeState({ name, node }: { name: string | null; node?: Node }) {
	const absence = name === null ? "vacant" : "awaited";
	const presence = node?.online ? "online" : "offline";
	const state = !node ? absence : node.revoked ? "revoked" : presence;

	return <span class={`badge ${TONES[state]}`}>{strings.walls.states[state]}</span>;
}

/** A line in a list of nodes. */
export function NodeLine({ node, note }: { node: Node; note?: string }) {
	return (
		<>
			<bdi class="one-line">{node.name}</bdi>
			<span class="note">{[strings.walls.size(node), note].filter(Boolean).join(" · ")}</span>
			<NodeState name={node.name} node={node} />
		</>
	);
}
