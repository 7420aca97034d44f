import type { Warning } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";

/** What is stored and cannot work on the server's machine: one banner for each cause. */
export function WarningBanners() {
	const warnings = useList<Warning>("/warnings", { kinds: ["wall", "schedule"] }).value ?? [];

	return (
		<>
			{[...new Set(warnings.map(({ detail }) => detail))].map((cause) => (
				<p key={cause} class="banner bad" role="alert">
					<strong>
						{strings.shell.affected(warnings.filter(({ detail }) => detail === cause))}
					</strong>{" "}
					{cause}
				</p>
			))}
		</>
	);
}
