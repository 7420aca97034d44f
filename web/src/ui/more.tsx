import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { strings } from "../strings";
import "./more.css";

interface Props {
	title?: string;
	children: ComponentChildren;
}

/** Folds the rare fields away. It opens by itself when one of them is refused. */
export function More({ title = strings.common.more, children }: Props) {
	const ref = useRef<HTMLDetailsElement>(null);

	useLayoutEffect(() => {
		const details = ref.current;

		if (!details) return;

		const reveal = () => {
			details.open ||= !!details.querySelector("[role=alert]");
		};
		const observer = new MutationObserver(reveal);

		reveal();
		observer.observe(details, { childList: true, subtree: true });
		return () => observer.disconnect();
	}, []);

	return (
		<details ref={ref} class="more">
			<summary>{title}</summary>
			<div class="stack">{children}</div>
		</details>
	);
}
