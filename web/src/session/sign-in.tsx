import { useState } from "preact/hooks";
import { Api } from "../api/client";
import { strings } from "../strings";
import { Field } from "../ui/field";
import { Brand } from "../ui/shell";
import { useAction } from "../ui/use-action";
import "./sign-in.css";

interface Props {
	/** The server has just refused the token in use. */
	rejected: boolean;
	onSignIn(token: string): void;
}

export function SignInPage({ rejected, onSignIn }: Props) {
	const [typed, setTyped] = useState("");
	const action = useAction();
	const error = action.error ?? (rejected && !typed ? strings.errors.badToken : null);

	function submit(event: Event) {
		const token = typed.trim();

		event.preventDefault();
		action.run(async () => {
			await new Api(token).walls();
			onSignIn(token);
		});
	}

	return (
		<main class="sign-in">
			<Brand />
			<form class="card" onSubmit={submit}>
				<h1>{strings.signIn.title}</h1>
				<Field label={strings.signIn.token} hint={strings.signIn.hint} error={error}>
					{(control) => (
						<input
							{...control}
							type="password"
							autocomplete="current-password"
							required
							value={typed}
							onInput={(event) => setTyped(event.currentTarget.value)}
						/>
					)}
				</Field>
				<button type="submit" class="primary">
					{strings.signIn.submit}
				</button>
			</form>
		</main>
	);
}
