import { useState } from "preact/hooks";
import { ApiError } from "../api/client";
import { useAction } from "./use-action";

/**
 * A form's values, and the server's refusal beside the field that it names. What was typed stays
 * through a failure.
 */
export function useForm<T extends object>(initial: T) {
	const [values, setValues] = useState(initial);
	const { run, busy, error } = useAction();
	let placed = false;

	const change = (changes: Partial<T>) => setValues((last) => ({ ...last, ...changes }));

	/** The refusal, if it names this field of the request: "fps", or "grid/rows". */
	function errorAt(field: string) {
		if (!(error instanceof ApiError && error.concerns(`/${field}`))) return null;
		placed = true;
		return error;
	}

	return {
		values,
		change,
		busy,
		errorAt,
		/** A field's props. `field` is its name in the request, if that differs. */
		bind: <K extends keyof T & string>(key: K, field: string = key) => ({
			value: values[key],
			onChange: (value: T[K]) => setValues((last) => ({ ...last, [key]: value })),
			error: errorAt(field),
		}),
		/** The refusal that no field has taken. Call it after the fields. */
		otherError: () => (placed ? null : error),
		submit: (work: () => Promise<unknown>) => (event: Event) => {
			event.preventDefault();
			if (!busy) run(work);
		},
	};
}

export type Form<T extends object> = ReturnType<typeof useForm<T>>;
