// Holds the limits, choices and defaults that the description gives against the server's own.
import assert from "node:assert/strict";
import { faults, resolved } from "./description.js";

/** Each field that an example's objects have or could have: its path, schema and value. */
function* fieldsOf(reference, value, path = []) {
	const schema = resolved(reference);
	const branch = schema.oneOf?.find((one) => !faults(one, value));

	if (branch) yield* fieldsOf(branch, value, path);
	else if (Array.isArray(value) && schema.items)
		for (const [i, entry] of value.entries()) yield* fieldsOf(schema.items, entry, [...path, i]);
	else if (value)
		for (const [name, field] of Object.entries(schema.properties ?? {})) {
			yield { path: [...path, name], schema: resolved(field), value: value[name] };
			if (name in value) yield* fieldsOf(field, value[name], [...path, name]);
		}
}

const valueAt = (root, path) => path.reduce((at, key) => at?.[key], root);

function withValue(body, path, value) {
	const copy = structuredClone(body);

	valueAt(copy, path.slice(0, -1))[path.at(-1)] = value;
	return copy;
}

// A value just out of bounds, and what the refusal must say if it words the bounds in the usual way.
const probes = {
	minimum: (limit) => [limit - 1, /number from (\S+) to/, (said) => Number(said)],
	maximum: (limit) => [limit + 1, /number from \S+ to (\S+)\.$/, (said) => Number(said)],
	maxLength: (limit) => ["x".repeat(limit + 1), /use \d+ to (\d+)\.$/i, (said) => Number(said)],
	maxItems: (limit) => [Array(limit + 1).fill(0), /Use \d+ to (\d+)\.$/, (said) => Number(said)],
	enum: () => ["?", /Use one of: (.*)\.$/, (said) => said.split(", ")],
};

/** `request` is a PUT of JSON, and `stored` its answer. */
export async function checkFields(client, request, stored) {
	for (const { path, schema, value } of fieldsOf(request.schema, request.body)) {
		const what = `${request.operation.title}: ${path.join(".")}`;

		if ("default" in schema && value === undefined && valueAt(stored, path) !== undefined)
			assert.deepEqual(valueAt(stored, path), schema.default, `${what} has another default.`);

		for (const keyword of Object.keys(probes).filter((key) => key in schema)) {
			const [wrong, wording, read] = probes[keyword](schema[keyword]);
			const answer = await client.send({ ...request, body: withValue(request.body, path, wrong) });

			// A name that is too long is also one that does not exist.
			assert([404, 422].includes(answer.status), `${what} is not held to its ${keyword}.`);

			const said = answer.json.detail.match(wording)?.[1];

			if (said) assert.deepEqual(read(said), schema[keyword], `${what}: ${answer.json.detail}`);
		}
	}
}
