// Says a refusal in the user's words: from its code and arguments, with the field's label.
import { ApiError, type Args } from "../api/client";
import { strings } from "../strings";
import { duration, number } from "../strings/format";

const words = strings.errors.field;

interface Subject {
	label: string;
	unit: string;
	pointer: string;
}

const time = (ms: number) => (ms < 1000 ? `${number(ms / 1000, 3)} s` : duration(ms));

function outOfRange({ label, unit, pointer }: Subject, { min = 0, max = 0, whole }: Args) {
	if (pointer.endsWith("_ms")) return words.range(label, time(min), time(max));
	return (whole ? words.wholeRange : words.range)(
		label,
		number(min, 3),
		`${number(max, 3)} ${unit}`.trim(),
	);
}

const wordings: Record<string, (subject: Subject, args: Args) => string | undefined> = {
	missing: ({ label }) => words.missing(label),
	wrong_type: ({ label }) => words.wrong(label),
	out_of_range: outOfRange,
	wrong_length: ({ label }, { min = 0, max = 0 }) => words.length(label, min, max),
	wrong_count: ({ label }, { min = 0, max = 0 }) => words.count(label, min, max),
	not_a_choice: ({ label }) => words.choice(label),
	bad_format: ({ label }, { format = "" }) => words.formats[format]?.(label),
	bad_name: ({ label }, { max }) => (max ? words.length(label, 1, max) : words.name(label)),
	unknown_name: ({ label }) => words.unknown(label),
	duplicate: ({ label }) => words.duplicate(label),
	off_canvas: (_, { width = 0, height = 0 }) => words.offCanvas(width, height),
};

/** Undefined if there are no words for its code. */
export function inUsersWords({ problem }: ApiError, label: string, unit = "") {
	const { code = "", pointer = "", args = {} } = problem;

	return wordings[code]?.({ label, unit, pointer }, args);
}

/** Falls back on the server's own words. */
export function reword(error: Error | string, label: string, unit = "") {
	if (typeof error === "string") return error;
	return (error instanceof ApiError && inUsersWords(error, label, unit)) || error.message;
}
