import { path } from "../api/client";
import * as fields from "../api/fields";
import type { Font } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { FormDialog } from "../ui/dialog";
import { NumberField, SelectField, TextField } from "../ui/fields";
import { bindName, createNamed } from "../ui/naming";
import { navigate } from "../ui/router";
import { useForm } from "../ui/use-form";

const words = strings.fonts;

export const useFonts = () => useList<Font>("/fonts", { kinds: ["font"] });

/** Makes a pixel font, as a copy or empty, and opens it. */
export function NewFontDialog({ copy, onClose }: { copy: string; onClose(): void }) {
	const form = useForm({
		name: "",
		copy,
		height: 16 as number | null,
		ascent: null as number | null,
	});
	const models = (useFonts().value ?? [])
		.filter(({ type }) => type === "pixel")
		.map(({ name }): [string, string] => [name, words.copyOf(name)]);

	async function submit() {
		const { copy, height, ascent } = form.values;
		const name = form.values.name.trim();

		await createNamed(
			path`/fonts/${name}`,
			copy ? { copy } : { height, ascent: ascent ?? undefined },
		);
		navigate("fonts", name);
	}

	return (
		<FormDialog
			title={words.create}
			action={strings.common.create}
			form={form}
			onSubmit={submit}
			onClose={onClose}
		>
			<TextField {...bindName(form)} />
			<SelectField
				{...form.bind("copy")}
				label={words.start}
				options={[...models, ["", words.blank]]}
			/>
			{!form.values.copy && (
				<div class="fields">
					<NumberField
						{...form.bind("height")}
						label={words.height}
						{...fields.Font.height.range}
						required
					/>
					<NumberField
						{...form.bind("ascent")}
						label={words.ascent}
						min={fields.Font.ascent.range.min}
						max={form.values.height ?? fields.Font.ascent.range.max}
						placeholder={words.all}
					/>
				</div>
			)}
		</FormDialog>
	);
}
