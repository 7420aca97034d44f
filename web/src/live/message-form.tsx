import { useState } from "preact/hooks";
import type { Wall } from "../api/types";
import { useApi } from "../session/use-session";
import { strings } from "../strings";
import { Field } from "../ui/field";
import { useAction } from "../ui/use-action";
import { showMessage } from "./show-message";

export function MessageForm({ wall }: { wall: Wall }) {
	const api = useApi();
	const { run, busy, error } = useAction();
	const [text, setText] = useState("");
	const [saved, setSaved] = useState(false);
	const outcome = wall.frozen ? strings.message.held : strings.message.shown;

	function submit(event: Event) {
		event.preventDefault();
		if (busy) return;
		run(async () => {
			await showMessage(api, wall.name, text);
			// Whatever was typed in the meantime stays.
			setText((current) => (current === text ? "" : current));
			setSaved(true);
		});
	}

	return (
		<form onSubmit={submit}>
			<Field
				label={strings.message.label}
				hint={saved ? outcome : strings.message.hint}
				error={error}
			>
				{(control) => (
					<>
						<input
							{...control}
							type="text"
							dir="auto"
							autocomplete="off"
							enterkeyhint="send"
							required
							placeholder={strings.message.placeholder}
							value={text}
							onInput={(event) => {
								setText(event.currentTarget.value);
								setSaved(false);
							}}
						/>
						<button type="submit" class="primary" aria-busy={busy}>
							{strings.message.submit}
						</button>
					</>
				)}
			</Field>
		</form>
	);
}
