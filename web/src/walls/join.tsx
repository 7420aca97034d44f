// The nodes that no wall uses yet, beside the command that joins another.
import { useState } from "preact/hooks";
import { request } from "../api/client";
import type { Join, Node } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { CopyBox } from "../ui/buttons";
import { Confirm } from "../ui/dialog";
import { TextField } from "../ui/fields";
import { Section } from "../ui/page";
import { Loaded } from "../ui/states";
import { toast } from "../ui/toast";
import { useForm } from "../ui/use-form";
import { isEveryAddress, isLoopback, joinCommand, linkTo, splitLink } from "./join-command";
import { NodeLine } from "./node-state";
import { spares, useNodes } from "./nodes";

const words = strings.walls.nodes;

function freeName(nodes: Node[]) {
	const taken = new Set(nodes.map(({ name }) => name));

	for (let i = 1; ; i++) if (!taken.has(`node-${i}`)) return `node-${i}`;
}

function Command({ join, nodes }: { join: Join; nodes: Node[] }) {
	const link = splitLink(join.link);
	const form = useForm({
		name: "",
		board: "",
		port: "",
		host: isLoopback(location.hostname) ? "" : location.hostname,
	});
	const { host } = form.values;
	// The next board is most likely like the last.
	const usual = { name: freeName(nodes), board: "hub75:64x32", port: "sim" };
	const like = nodes.filter(({ online }) => online).at(-1);
	const fallback = { ...usual, ...(like && { board: like.board, port: like.port }) };
	const chosen = (key: keyof typeof usual) => form.values[key].trim() || fallback[key];
	const askHost = isEveryAddress(link.host);
	const command = joinCommand({
		name: chosen("name"),
		board: chosen("board"),
		port: chosen("port"),
		server: askHost ? linkTo(host, link.port) : join.link,
		key: join.key,
	});

	return (
		<div class="stack">
			<div class="fields">
				<TextField {...form.bind("name")} label={words.name} placeholder={fallback.name} />
				<TextField
					{...form.bind("board")}
					label={words.board}
					hint={words.boardHint}
					placeholder={fallback.board}
				/>
				<TextField
					{...form.bind("port")}
					label={words.port}
					hint={words.portHint}
					placeholder={fallback.port}
				/>
				{askHost && <TextField {...form.bind("host")} label={words.host} hint={words.hostHint} />}
			</div>
			{isLoopback(link.host) && <p class="banner warn">{words.loopback(link.port)}</p>}
			{askHost && !host.trim() ? (
				<p class="banner warn">{words.needHost}</p>
			) : (
				<>
					<p class="note">{words.run}</p>
					<CopyBox text={command} />
				</>
			)}
		</div>
	);
}

function RotateButton({ onDone }: { onDone(): unknown }) {
	const [asking, setAsking] = useState(false);
	const { title, action, effect, done } = words.rotate;

	async function rotate() {
		await request("POST", "/join/rotate").then(onDone);
		toast(done);
	}

	return (
		<>
			<button type="button" onClick={() => setAsking(true)}>
				{title}
			</button>
			{asking && (
				<Confirm title={title} action={action} onSubmit={rotate} onClose={() => setAsking(false)}>
					<p>{effect}</p>
				</Confirm>
			)}
		</>
	);
}

export function JoinSection() {
	const isAdmin = useCan("admin");
	const join = useFetch<Join>(isAdmin ? "/join" : null);
	const nodes = useNodes();
	const free = spares(nodes);

	return (
		<Section
			title={words.title}
			about={words.about}
			actions={isAdmin && <RotateButton onDone={join.refresh} />}
		>
			<div class="walls-join">
				{isAdmin ? (
					<Loaded from={join}>{(value) => <Command join={value} nodes={nodes} />}</Loaded>
				) : (
					<p class="note">{words.adminsOnly}</p>
				)}
				<div>
					<h3>{words.spares}</h3>
					{free.length === 0 && <p class="note">{words.noSpares}</p>}
					<ul class="walls-nodes" aria-label={words.spares} tabIndex={free.length > 0 ? 0 : -1}>
						{free.map((node) => (
							<li key={node.name}>
								<NodeLine node={node} />
							</li>
						))}
					</ul>
				</div>
			</div>
		</Section>
	);
}
