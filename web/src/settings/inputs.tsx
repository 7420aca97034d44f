import { Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Input, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { number } from "../strings/format";
import { Section } from "../ui/page";
import { editAndDelete } from "../ui/row-actions";
import { Loaded } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { InputDialog } from "./input-dialog";

const STATUS_POLL_MS = 1000;
const TONES = { off: "", failed: "bad", waiting: "warn", active: "good" };
const { common } = strings;
const words = strings.settings.inputs;

function State({ enabled, status }: Input) {
	const ready = status.active ? "active" : "waiting";
	const state = !enabled ? "off" : status.problem ? "failed" : ready;
	const detail = status.active && status.sender ? words.from(status.sender) : status.last_dropped;

	return (
		<>
			<span class={`badge ${TONES[state]}`}>{words.states[state]}</span>
			<p class="note">{status.problem ?? detail}</p>
		</>
	);
}

const columns: Column<Input>[] = [
	{ title: common.name, cell: ({ name }) => name },
	{ title: common.wall, cell: ({ wall }) => wall },
	{
		title: words.protocol,
		cell: ({ protocol, status }) => (
			<>
				{words.protocols[protocol]}
				<p class="note">{status.address}</p>
			</>
		),
	},
	{
		title: words.size,
		cell: ({ status }) => words.sizeOf(status.width, status.height, status.universes),
	},
	{ title: words.state, cell: State },
	{ title: words.frames, holds: "number", cell: ({ status }) => number(status.frames) },
	{
		title: words.dropped,
		holds: "number",
		cell: ({ status }) => number(status.malformed + status.refused + status.ignored),
	},
];

export function Inputs() {
	const isAdmin = useCan("admin");
	const inputs = useList<Input>("/inputs", { kinds: ["input"], pollMs: STATUS_POLL_MS });
	const walls = useList<Wall>("/walls", { kinds: ["wall"] }).value;
	const [editing, setEditing] = useState<Input | null>();
	const actions = editAndDelete<Input>("inputs", words.warning, setEditing);

	return (
		<Section
			title={words.title}
			about={words.about}
			actions={
				isAdmin && (
					<button type="button" disabled={!walls?.length} onClick={() => setEditing(null)}>
						<Plus aria-hidden /> {words.add}
					</button>
				)
			}
		>
			<Loaded from={inputs}>
				{(rows) =>
					rows.length ? (
						<Table
							label={words.title}
							columns={isAdmin ? [...columns, actions] : columns}
							rows={rows}
							rowKey={({ name }) => name}
						/>
					) : (
						<p class="banner">
							{words.empty} {walls?.length === 0 && words.noWalls}
						</p>
					)
				}
			</Loaded>
			{editing !== undefined && walls && (
				<InputDialog input={editing} walls={walls} onClose={() => setEditing(undefined)} />
			)}
		</Section>
	);
}
