// The server's refusal of a draft, and the item and field that it is about.
import { createContext } from "preact";
import { ApiError } from "../api/client";
import { strings } from "../strings";
import { inUsersWords } from "../ui/refusal";

export const ProblemContext = createContext<Error | null>(null);

/** Whether it is about the value at a pointer, such as /items/2, or a part of that. */
export const within = (problem: Error | null, pointer: string): problem is ApiError =>
	problem instanceof ApiError && problem.concerns(pointer);

/** For an item that was sent alone: the same refusal, about its place in the playlist. */
export function movedTo(problem: Error | null, index: number) {
	if (!within(problem, "/items/0")) return problem;

	const pointer = problem.problem.pointer?.replace("/items/0", `/items/${index}`);

	return new ApiError(problem.status, { ...problem.problem, pointer });
}

/** "Item 3, zone 1, item 2", for /items/2/zones/0/items/1 or items[2].zones[0].items[1]. */
export const placeOf = (path: string) =>
	strings.playlists.place(
		[...path.matchAll(/(items|zones)[/[](\d+)/g)].map(([, list, index]) => ({
			zone: list === "zones",
			number: Number(index) + 1,
		})),
	);

function labelOf(field: string) {
	const labels: Record<string, { label: string } | undefined> = strings.itemFields;

	return labels[field]?.label;
}

/** For where no field can show it. */
export function describe(problem: Error) {
	if (!(problem instanceof ApiError && problem.problem.pointer)) return problem.message;

	const { pointer, args } = problem.problem;
	const place = placeOf(pointer);
	const field = pointer.endsWith("/transition/duration_ms")
		? "transitionTime"
		: (pointer.split("/").at(-1) ?? "");
	const subject = strings.playlists.problem(place, labelOf(field) ?? "");

	if (args?.any_of)
		return strings.errors.field.anyOf(
			place,
			args.any_of.map((one) => labelOf(one) ?? one),
		);
	return (subject && inUsersWords(problem, subject)) || problem.message;
}
