// The server's refusal of a draft, taken apart so that it can stand beside its field.
import { createContext } from "preact";
import { strings } from "../strings";
import { reword } from "../ui/refusal";

export interface Problem {
	/** Such as items[2].speed. Empty if it names no field. */
	path: string;
	/** The rest of the sentence. */
	complaint: string;
}

export const ProblemContext = createContext<Problem | null>(null);

export function readProblem({ message }: Error): Problem {
	const path = message.match(/^(items\[|transition\.)[\w.[\]]*/)?.[0] ?? "";

	return { path, complaint: message.slice(path.length) };
}

export const within = (problem: Problem | null, path: string): problem is Problem =>
	!!problem &&
	`${problem.path}.`.replaceAll("[", ".[").startsWith(`${path.replaceAll("[", ".[")}.`);

/** "Item 3, zone 1, item 2" for items[2].zones[0].items[1]. */
export const placeOf = (path: string) =>
	strings.playlists.place(
		[...path.matchAll(/(items|zones)\[(\d+)\]/g)].map(([, list, index]) => ({
			zone: list === "zones",
			number: Number(index) + 1,
		})),
	);

/** For where no field can show it. */
export function describe({ path, complaint }: Problem) {
	const field = path.match(/(?:^|\.)(\w+)$/)?.[1] ?? "";
	const labels: Record<string, { label: string } | undefined> = strings.itemFields;

	return path
		? reword(path + complaint, strings.playlists.problem(placeOf(path), labels[field]?.label ?? ""))
		: complaint;
}
