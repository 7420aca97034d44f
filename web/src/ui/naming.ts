// Naming something new.
import { ApiError, request } from "../api/client";
import { strings } from "../strings";
import type { Form } from "./use-form";

/** Never replaces. A name that is taken is refused as the form's `name`. */
export async function createNamed(url: string, body: object) {
	try {
		return await request("PUT", url, body, { create: true });
	} catch (error) {
		const taken = error instanceof ApiError && error.status === 412;

		throw taken ? new ApiError(412, { pointer: "/name", detail: strings.common.nameTaken }) : error;
	}
}

/** A TextField's props. */
export function bindName<T extends { name: string }>(form: Form<T>) {
	return {
		label: strings.common.name,
		required: true,
		value: form.values.name,
		onChange: (name: string) => form.change({ name } as Partial<T>),
		error: form.errorAt("name"),
	};
}
