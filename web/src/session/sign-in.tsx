import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { strings } from "../strings";
import { TextField } from "../ui/fields";
import { Segmented } from "../ui/segmented";
import { Brand } from "../ui/shell";
import { Failure } from "../ui/states";
import { useForm } from "../ui/use-form";
import type { Credentials } from "./use-session";
import "./sign-in.css";

interface Props {
	/** Why the user is here, if not by choice. */
	notice?: string;
	onSignIn(credentials: Credentials): Promise<void>;
}

export function SignInPage({ notice, onSignIn }: Props) {
	const words = strings.signIn;
	const [way, setWay] = useState<keyof typeof words.ways>("password");
	const form = useForm({ name: "", password: "", token: "" });
	const { name, password, token } = form.values;

	return (
		<main class="sign-in">
			<Brand />
			<form
				class="card"
				onSubmit={form.submit(() =>
					onSignIn(way === "token" ? { token: token.trim() } : { name: name.trim(), password }),
				)}
			>
				<h1>{words.title}</h1>
				<Segmented label={words.way} options={words.ways} value={way} onChange={setWay} />
				{way === "token" ? (
					<TextField
						{...form.bind("token")}
						label={words.token}
						hint={words.tokenHint}
						type="password"
						required
					/>
				) : (
					<>
						<TextField {...form.bind("name")} label={words.name} autocomplete="username" required />
						<TextField
							{...form.bind("password")}
							label={words.password}
							hint={words.firstTime}
							type="password"
							autocomplete="current-password"
							required
						/>
					</>
				)}
				<Failure error={form.otherError() ?? notice} />
				<button type="submit" class="primary" aria-busy={form.busy}>
					{words.submit}
				</button>
			</form>
		</main>
	);
}

/** Covers the page and any dialog of its own, which wait underneath with what was typed. */
export function SignInAgain({ onSignIn }: Pick<Props, "onSignIn">) {
	const ref = useRef<HTMLDialogElement>(null);
	const show = () => ref.current?.showModal();

	useLayoutEffect(show, []);
	return (
		<dialog ref={ref} class="sign-in-again" aria-label={strings.signIn.title} onClose={show}>
			<SignInPage notice={strings.signIn.ended} onSignIn={onSignIn} />
		</dialog>
	);
}
