// Holds the limits, choices and defaults that the description gives against the server's own.
import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { document, faults, resolved } from "./description.js";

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

// For each keyword: a value that just breaks it, the refusal's code, and the argument that repeats it.
const probes = {
	minimum: (limit) => [limit - 1, "out_of_range", "min"],
	maximum: (limit) => [limit + 1, "out_of_range", "max"],
	minLength: (limit) => ["x".repeat(limit - 1), "wrong_length", "min"],
	maxLength: (limit) => ["x".repeat(limit + 1), "wrong_length", "max"],
	minItems: (limit) => [Array(limit - 1).fill(0), "wrong_count", "min"],
	maxItems: (limit) => [Array(limit + 1).fill(0), "wrong_count", "max"],
	enum: ([first]) => [typeof first === "number" ? first + 1 : "?", "not_a_choice", "choices"],
};

// Keywords that set no limit of their own, or whose values fieldsOf() and the examples go through.
const unprobed = new Set(
	`type const default description examples format pattern oneOf items properties required
	additionalProperties x-unit`.split(/\s+/),
);

const isName = ({ pattern }) => pattern === document.components.schemas.Name.pattern;
const isInPath = ({ operation }, path) =>
	path.length === 1 && operation.path.endsWith(`/{${path[0]}}`);

/** Sends a value that breaks one keyword. Gives what the refusal says, and what it should. */
async function probe(client, request, { path, schema }, keyword) {
	const [wrong, code, argument] = probes[keyword](schema[keyword]);
	const { json } = await client.send({ ...request, body: withValue(request.body, path, wrong) });
	const got = { code: json.code, pointer: json.pointer, limit: json.args?.[argument] };
	const want = { code, pointer: `/${path.join("/")}`, limit: schema[keyword] };

	if (isName(schema)) want.code = "bad_name";
	// The path's name can only be repeated, and a font to copy is only looked for.
	if (isInPath(request, path)) Object.assign(want, { code: "path_mismatch", limit: undefined });
	if (want.pointer === "/copy") Object.assign(want, { code: "not_found", limit: undefined });
	return { got, want };
}

/** Each example is a PUT of JSON, and its answer. */
export async function checkFields(client, examples) {
	const wrong = [];
	const checked = new Set();
	const foreign = new Set(); // another variant's, such as an input of another protocol

	for (const [request, { json: stored }] of examples)
		for (const field of fieldsOf(request.schema, request.body)) {
			const { path, schema, value } = field;
			const what = `${request.operation.title}: ${path.join(".")}`;

			if ("default" in schema && value === undefined && valueAt(stored, path) !== undefined)
				assert.deepEqual(valueAt(stored, path), schema.default, `${what} has another default.`);

			for (const keyword of Object.keys(schema).filter((key) => !unprobed.has(key))) {
				assert(probes[keyword], `${what} has ${keyword}, which nothing here checks. Add a probe.`);

				const { got, want } = await probe(client, request, field, keyword);

				if (isDeepStrictEqual(got, want)) checked.add(what);
				else if (got.code === "unknown_field") foreign.add(what);
				else wrong.push(`${what}: ${JSON.stringify({ keyword, got, want })}`);
			}
		}
	assert.deepEqual(wrong, [], `These are not held to their description:\n${wrong.join("\n")}`);
	assert.deepEqual(
		[...foreign].filter((what) => !checked.has(what)),
		[],
		"No example can have these fields. Add one that can.",
	);
}
