import type { ComponentChildren } from "preact";
import { strings } from "../strings";
import "./shell.css";

export function Brand() {
	return (
		<span class="brand">
			<img src="/icon.svg" alt="" width="32" height="32" />
			{strings.product}
		</span>
	);
}

interface Props {
	onSignOut(): void;
	children: ComponentChildren;
}

/** What surrounds every page once signed in. */
export function Shell({ onSignOut, children }: Props) {
	return (
		<>
			<header class="top-bar">
				<Brand />
				<button type="button" onClick={onSignOut}>
					{strings.signOut}
				</button>
			</header>
			<main class="page">{children}</main>
		</>
	);
}
