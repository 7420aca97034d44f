// Joins openapi.yaml and the files that it refers to into one document.
import { readFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "yaml";
import { addFields, fieldsFile } from "./fields.js";

const root = fileURLToPath(new URL("../openapi.yaml", import.meta.url));
const sections = ["schemas", "parameters", "responses", "headers"];

const guarded = ({ operation }) => operation["x-role"] !== "public";
const named = ({ path }) => path.includes("{");
const hasBody = ({ operation }) => operation.requestBody;
const edits = ({ method, operation }) => method !== "get" && operation["x-role"] !== "viewer";
const conditional = (call) =>
	edits(call) && named(call) && call.operation["x-conditional"] !== false;

// The errors that the dispatcher gives, so that no operation has to list them.
const usualErrors = [
	[400, "Malformed", (call) => hasBody(call) || named(call)],
	[401, "Unauthorized", guarded],
	[403, "Forbidden", guarded],
	[404, "NotFound", (call) => named(call) || call.operation.parameters?.some((p) => p.required)],
	[412, "Stale", conditional],
	[413, "TooLarge", hasBody],
	[422, "Invalid", () => true],
	[503, "Unavailable", guarded],
	[507, "DiskFull", edits],
	["5XX", "Failed", () => true],
];

/** Each operation of a document, with its path, its method and its path's item. */
export function operationsOf({ paths }) {
	return Object.entries(paths).flatMap(([path, item]) =>
		["get", "put", "post", "patch", "delete"]
			.filter((method) => item[method])
			.map((method) => ({ path, method, item, operation: item[method] })),
	);
}

function complete(call, tag) {
	const { operation } = call;
	const role = [operation["x-role"]];

	operation.tags ??= [tag];
	operation.security ??= guarded(call) ? [{ token: role }, { session: role }] : [];
	for (const [status, name, applies] of usualErrors)
		if (applies(call)) operation.responses[status] ??= { $ref: `#/components/responses/${name}` };
	for (const name of conditional(call) ? ["ifMatch", "ifNoneMatch"] : [])
		operation.parameters = [
			...(operation.parameters ?? []),
			{ $ref: `#/components/parameters/${name}` },
		];
}

/** Gives text and bytes their schemas. Generators drop a body that has none, or send it as JSON. */
function describeFiles({ requestBody, responses }, components) {
	const filesOf = (body) =>
		Object.entries(body?.content ?? {}).filter(([type]) => !type.endsWith("json"));

	// orval does not look behind a reference, and would read a picture as text.
	for (const [status, { $ref }] of Object.entries(responses)) {
		const shared = components.responses[$ref?.split("/").pop()];

		if (filesOf(shared).length > 0) responses[status] = shared;
	}
	for (const [type, media] of [requestBody, ...Object.values(responses)].flatMap(filesOf))
		media.schema ??= { type: "string", ...(!type.startsWith("text/") && { format: "binary" }) };
}

/** Returns the document, and the paths of the files that it was made from. */
export function join() {
	const parts = new Map();
	const read = (file) => parse(readFileSync(file, "utf8"), { merge: true, maxAliasCount: -1 });
	const document = read(root);

	function follow(ref, from) {
		const [name, pointer] = ref.split("#/");
		const file = name ? resolve(dirname(from), name) : from;

		if (file === fieldsFile) return { pointer: pointer.replace("$defs", "schemas") };
		if (!parts.has(file)) add(file);

		const value = pointer.split("/").reduce((at, key) => at?.[key], parts.get(file));

		if (!value) throw new Error(`${from} refers to ${ref}, which does not exist.`);
		return { file, pointer, value };
	}

	// A copy, whose references point into the joined document's components.
	const adopt = (value, file) =>
		JSON.parse(JSON.stringify(value), (key, inner) =>
			key === "$ref" ? `#/components/${follow(inner, file).pointer}` : inner,
		);

	function add(file) {
		parts.set(file, read(file));
		for (const section of sections) {
			document.components[section] ??= {};
			for (const [name, value] of Object.entries(parts.get(file)[section] ?? {})) {
				const copy = adopt(value, file);

				if (name in document.components[section])
					throw new Error(`${file} has ${section}/${name}, and so has another. Rename one.`);
				document.components[section][name] = copy;
			}
		}
	}

	for (const [path, { $ref }] of Object.entries(document.paths)) {
		const { file, value } = follow($ref, root);

		document.paths[path] = adopt(value, file);
		for (const call of operationsOf({ paths: { [path]: document.paths[path] } }))
			complete(call, basename(file, ".yaml"));
	}
	for (const { operation } of operationsOf(document)) describeFiles(operation, document.components);
	addFields(document);
	return { document, files: [root, fieldsFile, ...parts.keys()] };
}
