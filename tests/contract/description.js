// The API's description as the tests use it: operations, their example requests, and schemas.
import assert from "node:assert/strict";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { join, operationsOf } from "../../schema/tools/join.js";

export const { document } = join();

/** What a reference points to, with the keywords beside it; anything else as it is. */
export function resolved({ $ref, ...rest }) {
	if (!$ref) return rest;

	const [, , section, name] = $ref.split("/");

	return { ...resolved(document.components[section][name]), ...rest };
}

// The description leaves objects open, so that clients survive new fields. Here none may be unknown.
const closed = (schema) => (schema === true ? true : { ...schema, unevaluatedProperties: false });
const mapValues = (object, change) =>
	Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

function strict(schema) {
	if (schema === true || schema === false) return schema;

	const copy = { ...schema };

	if (copy.$ref) copy.$ref = copy.$ref.split("/").pop();
	if (copy.properties) copy.properties = mapValues(copy.properties, (s) => closed(strict(s)));
	for (const key of ["items", "additionalProperties"])
		if (copy[key]) copy[key] = closed(strict(copy[key]));
	for (const key of ["allOf", "anyOf", "oneOf"]) if (copy[key]) copy[key] = copy[key].map(strict);
	return copy;
}

const ajv = addFormats(
	new Ajv({
		strictTypes: false,
		keywords: ["x-unit"],
		inlineRefs: false,
		code: { optimize: false },
	}),
);
const validators = new Map();

for (const [name, schema] of Object.entries(document.components.schemas))
	ajv.addSchema(strict(schema), name);

/** How a value breaks a schema, or "". */
export function faults(schema, value) {
	const key = JSON.stringify(schema);

	if (!validators.has(key)) validators.set(key, ajv.compile(closed(strict(schema))));

	const validate = validators.get(key);

	if (validate(value)) return "";
	return validate.errors
		.map((error) => `${error.instancePath} ${error.message} ${JSON.stringify(error.params)}`)
		.join("\n");
}

export function assertFits(schema, value, what) {
	const found = faults(schema, value);

	assert(!found, `${what} breaks its schema:\n${found}\n${JSON.stringify(value)}`);
}

/** Of a parameter or a media type. */
export const examplesOf = (holder) =>
	"example" in holder
		? [holder.example]
		: Object.values(holder.examples ?? {}).map(({ value }) => value);

export const operations = operationsOf(document).map(({ path, method, item, operation }) => ({
	...operation,
	path,
	method: method.toUpperCase(),
	title: `${method.toUpperCase()} ${path}`,
	parameters: [...(item.parameters ?? []), ...(operation.parameters ?? [])].map(resolved),
}));

function requestOf(operation, parameters, body) {
	const valuesIn = (place) =>
		parameters.filter((one) => one.in === place).map((one) => [one.name, examplesOf(one)[0]]);
	const names = Object.fromEntries(valuesIn("path"));

	return {
		operation,
		path: operation.path.replace(/{(\w+)}/g, (_, name) => encodeURIComponent(names[name])),
		query: Object.fromEntries(valuesIn("query")),
		headers: Object.fromEntries(valuesIn("header")),
		...body,
	};
}

/**
 * The requests that an operation's examples make. Each body goes with every parameter that has an
 * `example`. A GET also goes with only what it requires, and with each of a parameter's `examples`.
 */
export function requestsOf(operation) {
	const required = operation.parameters.filter((one) => one.required);
	const usual = operation.parameters.filter((one) => one.required || "example" in one);
	const bodies = Object.entries(operation.requestBody?.content ?? {}).flatMap(([type, media]) =>
		media["x-example-from"]
			? [{ type, bodyFrom: media["x-example-from"] }]
			: examplesOf(media).map((body) => ({ type, body, schema: media.schema })),
	);

	if (operation.requestBody) return bodies.map((body) => requestOf(operation, usual, body));
	if (operation.method !== "GET") return [requestOf(operation, usual)];

	const apart = operation.parameters
		.filter((one) => one.examples)
		.flatMap((one) => examplesOf(one).map((example) => [...required, { ...one, example }]));

	return [usual, required, ...apart].map((parameters) => requestOf(operation, parameters));
}
