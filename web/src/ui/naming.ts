// Naming something new.
import { ApiError, request } from "../api/client";
import { strings } from "../strings";
import type { Form } from "./use-form";

/** Never replaces. A name that is taken is refused as the form's `name`. */
export async function createNamed(url: string, body: object) {
	try {
		await request("PUT", url, body, { create: true });
	} catch (error) {
		const taken = error instanceof ApiError && error.status === 412;

		throw taken ? new ApiError(412, { detail: `name ${strings.common.nameTaken}` }) : error;
	}
}

/** A TextField's props. */
export function bindName<T extends { name: string }>(form: Form<T>) {
	const label = strings.common.name;

	return {
		label,
		required: true,
		value: form.values.name,
		onChange: (name: string) => form.change({ name } as Partial<T>),
		error: form.errorAt("name")?.replace("name", label),
	};
}
