import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, ComponentType } from "preact";
import { useEffect } from "preact/hooks";
import { strings } from "../strings";
import { href } from "./router";

export interface Page {
	/** The page is at #/ID, and `path` is what follows that. */
	id: string;
	title: string;
	Icon: LucideIcon;
	View: ComponentType<{ path: string[] }>;
}

interface HeaderProps {
	title: string;
	/** The page above this one. */
	parent?: Pick<Page, "id" | "title">;
	/** The page's main actions. */
	children?: ComponentChildren;
}

/** Every page starts with one. */
export function PageHeader({ title, parent, children }: HeaderProps) {
	useEffect(() => {
		document.title = strings.shell.title(title);
	}, [title]);

	return (
		<header class="page-header">
			<div>
				{parent && (
					<a class="note" href={href(parent.id)}>
						{parent.title}
					</a>
				)}
				<h1>
					<bdi>{title}</bdi>
				</h1>
			</div>
			<div class="row">{children}</div>
		</header>
	);
}

interface SectionProps {
	title: string;
	about?: string;
	actions?: ComponentChildren;
	children: ComponentChildren;
}

/** A titled card. */
export function Section({ title, about, actions, children }: SectionProps) {
	return (
		<section class="card padded stack">
			<div class="section-header">
				<div>
					<h2>
						<bdi>{title}</bdi>
					</h2>
					{about && <p class="note">{about}</p>}
				</div>
				{actions && <div class="row">{actions}</div>}
			</div>
			{children}
		</section>
	);
}
