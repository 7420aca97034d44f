import type { Failure } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { placeOf } from "./problem";

const POLL_MS = 5000;
const words = strings.playlists.failures;

export function useFailures(kind: Failure["kind"] = "playlist") {
	const { value = [] } = useList<Failure>("/failures", { kinds: [kind, "media"], pollMs: POLL_MS });

	return value.filter((failure) => failure.kind === kind);
}

/** The items of a playlist that could not be drawn as it played. */
export function Failures({ playlist }: { playlist: string }) {
	const failures = useFailures().filter((failure) => failure.playlist === playlist);

	if (failures.length === 0) return null;
	return (
		<div class="banner bad">
			<strong>{words.title}</strong>
			<ul>
				{failures.map((failure) => (
					<li key={failure.item}>{words.line(placeOf(failure.item), failure)}</li>
				))}
			</ul>
		</div>
	);
}
