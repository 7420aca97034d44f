import { useState } from "preact/hooks";
import { path } from "../api/client";
import { TableDialog } from "../pixels/table-dialog";
import { strings } from "../strings";
import { NumberField, TextField } from "../ui/fields";
import { Segmented } from "../ui/segmented";
import { useForm } from "../ui/use-form";
import { codeName, readCode } from "./code";

const words = strings.fonts.table;
const { automatic } = strings.fonts.glyphs;

/** What cannot be read goes as typed, for the server to explain. */
function bound(typed: string) {
	const code = readCode(typed);

	return code === undefined ? typed : codeName(code);
}

export function FontTableDialog({ name, onClose }: { name: string; onClose(): void }) {
	const [kind, setKind] = useState<"range" | "text">("range");
	const { values, bind } = useForm({
		from: "U+0020",
		to: "~",
		text: strings.fonts.sampleText,
		size: null as number | null,
		width: null as number | null,
	});
	const { from, to, text, ...size } = values;

	return (
		<TableDialog
			name={name}
			url={path`/fonts/${name}/table`}
			parameters={{
				...size,
				...(kind === "text" ? { text: text || " " } : { from: bound(from), to: bound(to) }),
			}}
			onClose={onClose}
		>
			<Segmented label={words.what} options={words.kinds} value={kind} onChange={setKind} />
			<div class="fields">
				{(kind === "text" ? (["text"] as const) : (["from", "to"] as const)).map((key) => (
					<TextField key={key} {...bind(key)} label={words[key]} />
				))}
				<NumberField
					{...bind("size")}
					label={words.size}
					min={4}
					max={256}
					placeholder={automatic}
				/>
				<NumberField {...bind("width")} label={words.width} min={1} placeholder={automatic} />
			</div>
		</TableDialog>
	);
}
