// What a page shows in place of its content.
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import type { Fetched } from "../api/use-fetch";
import { strings } from "../strings";

export function Failure({ error }: { error?: Error | string | null }) {
	if (!error) return null;
	return (
		<p class="banner bad" role="alert">
			{typeof error === "string" ? error : error.message}
		</p>
	);
}

interface LoadedProps<T> {
	from: Fetched<T>;
	children(value: T): ComponentChildren;
}

/** Draws the children once there is a value. */
export function Loaded<T>({ from: { value, error }, children }: LoadedProps<T>) {
	if (value !== undefined) return <>{children(value)}</>;
	return error ? <Failure error={error} /> : <p class="note">{strings.common.loading}</p>;
}

interface EmptyProps {
	Icon: LucideIcon;
	title: string;
	/** What to do first. */
	body: string;
	/** The button or link that does it. */
	children?: ComponentChildren;
}

export function Empty({ Icon, title, body, children }: EmptyProps) {
	return (
		<section class="card empty">
			<Icon aria-hidden />
			<h2>{title}</h2>
			<p>{body}</p>
			{children}
		</section>
	);
}
