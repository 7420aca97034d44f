import { Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import type { Variable } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { dateTime, duration } from "../strings/format";
import { FormDialog } from "../ui/dialog";
import { SelectField, TextField } from "../ui/fields";
import { bindName, createNamed } from "../ui/naming";
import { Section } from "../ui/page";
import { editAndDelete } from "../ui/row-actions";
import { type Column, Table } from "../ui/table";
import { useForm } from "../ui/use-form";

const LIVES_MS = [60_000, 600_000, 3_600_000, 28_800_000, 86_400_000];
const POLL_MS = 10_000;
const words = strings.playlists.variables;

const hasExpired = (expires: string) => Date.parse(expires) <= Date.now();

function VariableDialog({ old, onClose }: { old?: Variable; onClose(): void }) {
	const pending = old?.expires && !hasExpired(old.expires) ? old.expires : null;
	const form = useForm({
		name: old?.name ?? "",
		value: old?.value ?? "",
		life: pending ? "same" : "",
	});
	const lives: [string, string][] = [
		["", words.never],
		...LIVES_MS.map((ms): [string, string] => [String(ms), words.after(duration(ms))]),
	];

	function save() {
		const { name, value, life } = form.values;
		const url = path`/variables/${name.trim()}`;
		const body =
			life === "same"
				? { value, expires: pending }
				: { value, duration_ms: Number(life) || undefined };

		return old ? request("PUT", url, body) : createNamed(url, body);
	}

	if (pending) lives.unshift(["same", dateTime(pending)]);
	return (
		<FormDialog
			title={old ? strings.common.editNamed(old.name) : words.create}
			action={strings.common.save}
			form={form}
			onSubmit={save}
			onClose={onClose}
		>
			{!old && <TextField {...bindName(form)} />}
			<TextField {...form.bind("value")} label={words.value} />
			<SelectField {...form.bind("life", "duration_ms")} label={words.expires} options={lives} />
		</FormDialog>
	);
}

function Expiry({ expires }: Variable) {
	if (!expires) return words.never;
	return hasExpired(expires) ? <span class="badge warn">{words.expired}</span> : dateTime(expires);
}

export function Variables() {
	const variables = useList<Variable>("/variables", { kinds: ["variable"], pollMs: POLL_MS }).value;
	const canEdit = useCan("editor");
	const [editing, setEditing] = useState<{ old?: Variable }>();
	const columns: Column<Variable>[] = [
		{ title: strings.common.name, cell: ({ name }) => name },
		{ title: words.value, cell: ({ value }) => value },
		{ title: words.expires, cell: (variable) => <Expiry {...variable} /> },
		...(canEdit
			? [editAndDelete<Variable>("variables", words.deleting, (old) => setEditing({ old }))]
			: []),
	];

	return (
		<Section
			title={words.title}
			about={words.about}
			actions={
				canEdit && (
					<button type="button" onClick={() => setEditing({})}>
						<Plus aria-hidden />
						{words.create}
					</button>
				)
			}
		>
			{!!variables?.length && (
				<Table label={words.title} columns={columns} rows={variables} rowKey={({ name }) => name} />
			)}
			{editing && <VariableDialog {...editing} onClose={() => setEditing(undefined)} />}
		</Section>
	);
}
