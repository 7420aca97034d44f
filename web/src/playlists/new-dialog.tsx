import { path } from "../api/client";
import { strings } from "../strings";

import { FormDialog } from "../ui/dialog";
import { TextField } from "../ui/fields";
import { bindName, createNamed } from "../ui/naming";
import { navigate } from "../ui/router";
import { useForm } from "../ui/use-form";
import type { Sequence } from "./draft";

const words = strings.playlists;

interface Props {
	/** What it starts as, if not empty. */
	copy?: Sequence & { name: string };
	onClose(): void;
}

/** Makes a playlist and opens it. */
export function NewPlaylistDialog({ copy, onClose }: Props) {
	const form = useForm({ name: copy ? words.copyName(copy.name) : "" });

	async function submit() {
		const name = form.values.name.trim();

		await createNamed(path`/playlists/${name}`, { items: [], ...copy, name });
		navigate("playlists", name);
	}

	return (
		<FormDialog
			title={copy ? words.duplicate(copy.name) : words.create}
			action={strings.common.create}
			form={form}
			onSubmit={submit}
			onClose={onClose}
		>
			<TextField {...bindName(form)} />
		</FormDialog>
	);
}
