import { request } from "../api/client";
import { strings } from "../strings";
import { TextField } from "../ui/fields";
import { Section } from "../ui/page";
import { Failure } from "../ui/states";
import { toast } from "../ui/toast";
import { useForm } from "../ui/use-form";

const { password: words, accounts } = strings.settings;
const BLANK = { old_password: "", password: "" };

export function Password() {
	const form = useForm(BLANK);

	async function save() {
		await request("POST", "/session/password", form.values);
		form.change(BLANK);
		toast(words.changed);
	}

	return (
		<Section title={words.title} about={words.about}>
			<form class="stack settings-narrow" onSubmit={form.submit(save)}>
				<TextField
					{...form.bind("old_password")}
					label={words.old}
					type="password"
					autocomplete="current-password"
					required
				/>
				<TextField
					{...form.bind("password")}
					label={accounts.newPassword}
					hint={accounts.passwordHint}
					type="password"
					autocomplete="new-password"
					required
				/>
				<Failure error={form.otherError()} />
				<button type="submit" class="primary" aria-busy={form.busy}>
					{words.submit}
				</button>
			</form>
		</Section>
	);
}
