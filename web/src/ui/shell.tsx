import { LogOut, Menu, X } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { connectionLost } from "../api/events";
import type { Session } from "../api/schema";
import { strings } from "../strings";
import { IconButton } from "./buttons";
import type { Page } from "./page";
import { href, mayLeave, useRoute } from "./router";
import { useStore } from "./store";
import { Toasts, toastFailure } from "./toast";
import { WarningBanners } from "./warning-banners";
import "./shell.css";

export function Brand() {
	return (
		<span class="brand">
			<img src="icon.svg" alt="" width="32" height="32" />
			{strings.shell.product}
		</span>
	);
}

interface Props {
	pages: [Page, ...Page[]];
	session: Session;
	onSignOut(): Promise<void>;
}

/** What surrounds every page once signed in. */
export function Shell({ pages, session, onSignOut }: Props) {
	const words = strings.shell;
	const [id, ...path] = useRoute();
	const page = pages.find((page) => page.id === id) ?? pages[0];
	const lost = useStore(connectionLost);
	const [menuOpen, setMenuOpen] = useState(false);
	const main = useRef<HTMLElement>(null);

	// As after a page load, the keyboard and the reader start from the top of what is new.
	useLayoutEffect(() => {
		if (id === undefined) return;
		main.current?.focus({ preventScroll: true });
		scrollTo(0, 0);
	}, [id]);

	return (
		<div class="shell">
			<header class="side" data-open={menuOpen}>
				<button type="button" class="skip primary" onClick={() => main.current?.focus()}>
					{words.skip}
				</button>
				<div class="side-top">
					<Brand />
					<IconButton
						Icon={menuOpen ? X : Menu}
						label={words.menu}
						aria-expanded={menuOpen}
						onClick={() => setMenuOpen(!menuOpen)}
					/>
				</div>
				<nav>
					{pages.map(({ id, title, Icon }) => (
						<a
							key={id}
							href={href(id)}
							aria-current={id === page.id && "page"}
							onClick={() => setMenuOpen(false)}
						>
							<Icon aria-hidden />
							{title}
						</a>
					))}
				</nav>
				<div class="side-user">
					<div>
						<bdi>{session.name}</bdi>
						<p class="note">{strings.common.roles[session.role]}</p>
					</div>
					<IconButton
						Icon={LogOut}
						label={words.signOut}
						onClick={() => mayLeave() && onSignOut().catch(toastFailure)}
					/>
				</div>
			</header>
			<main class="page" ref={main} tabIndex={-1}>
				{lost && (
					<p class="banner bad lost" role="alert">
						<strong>{words.lost}</strong> {words.retrying}
					</p>
				)}
				<WarningBanners />
				<page.View key={page.id} path={page.id === id ? path : []} />
			</main>
			<Toasts />
		</div>
	);
}
