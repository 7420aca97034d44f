// What can be done with a node. Another action is a dialog and a row of ACTIONS.
import { Ban, Info, type LucideIcon, Trash2 } from "lucide-preact";
import type { ComponentType } from "preact";
import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import type { Node, Role } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { bytes, number } from "../strings/format";
import { IconButton } from "../ui/buttons";
import { Confirm, Dialog } from "../ui/dialog";
import { assignNode } from "../walls/nodes";

const { details, forget, revoke, unknown } = strings.health;

interface DialogProps {
	node: Node;
	title: string;
	onClose(): void;
}

interface Action {
	role: Role;
	Icon: LucideIcon;
	title(node: string): string;
	View: ComponentType<DialogProps>;
	needless?(node: Node): boolean;
}

function Details({ node, ...dialog }: DialogProps) {
	const facts = [
		[details.board, node.board],
		[details.port, node.port],
		[details.address, node.address ?? unknown],
		[details.software, node.software],
		[details.roundTrip, node.online ? details.ms(node.round_trip_ms) : unknown],
		[details.shown, number(node.frames_shown)],
		[details.late, number(node.frames_late)],
		[details.dropped, number(node.frames_dropped)],
		[details.sent, bytes(node.bytes_sent)],
	];

	return (
		<Dialog {...dialog}>
			<dl class="fields">
				{facts.map(([term, value]) => (
					<div key={term}>
						<dt class="note">{term}</dt>
						<dd>{value}</dd>
					</div>
				))}
			</dl>
		</Dialog>
	);
}

function Forget({ node: { name, wall, panel, online }, ...dialog }: DialogProps) {
	async function submit() {
		if (wall && panel) await assignNode(wall, panel, null);
		await request("DELETE", path`/nodes/${name}`);
	}

	return (
		<Confirm {...dialog} action={forget.action} onSubmit={submit}>
			<p>
				{forget.effect} {wall && panel && forget.inUse(wall, panel)}
			</p>
			{online && <p class="banner warn">{forget.running}</p>}
		</Confirm>
	);
}

function Revoke({ node: { name, wall, panel }, ...dialog }: DialogProps) {
	const submit = () => request("POST", path`/nodes/${name}/revoke`);

	return (
		<Confirm {...dialog} action={revoke.action} onSubmit={submit}>
			<p>
				{revoke.effect} {wall && panel && revoke.inUse(wall, panel)}
			</p>
			<p class="note">{revoke.key}</p>
		</Confirm>
	);
}

const ACTIONS: Action[] = [
	{ role: "viewer", Icon: Info, title: details.open, View: Details },
	{ role: "admin", Icon: Ban, title: revoke.title, View: Revoke, needless: (node) => node.revoked },
	{ role: "admin", Icon: Trash2, title: forget.title, View: Forget },
];

function ActionButton({
	node,
	action: { role, Icon, title, View, needless },
}: {
	node: Node;
	action: Action;
}) {
	const [open, setOpen] = useState(false);

	if (!useCan(role)) return null;
	return (
		<>
			<IconButton
				Icon={Icon}
				label={title(node.name)}
				disabled={needless?.(node)}
				onClick={() => setOpen(true)}
			/>
			{open && <View node={node} title={title(node.name)} onClose={() => setOpen(false)} />}
		</>
	);
}

export function NodeActions({ node }: { node: Node }) {
	return (
		<div class="health-actions">
			{ACTIONS.map((action) => (
				<ActionButton key={action.View} node={node} action={action} />
			))}
		</div>
	);
}
