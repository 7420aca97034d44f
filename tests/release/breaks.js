// How a later OpenAPI document breaks a program that was written against an earlier one.
import { resolved, schemaComparer } from "./schemas.js";

const METHODS = ["get", "put", "post", "patch", "delete"];
const ROLES = ["public", "viewer", "editor", "admin"];

const mapValues = (object = {}, change) =>
	Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** A path's parameter goes by its place, since its name never reaches the wire. */
const nameOf = (parameter, path) =>
	parameter.in === "path"
		? `path parameter ${path.split("/").indexOf(`{${parameter.name}}`)}`
		: `${parameter.in} parameter ${parameter.name}`;

/** Each operation by its method and its path's shape, with its references followed. */
function operationsOf(document) {
	const follow = (value) => resolved(document, value);
	const operations = {};

	for (const [path, item] of Object.entries(document.paths))
		for (const method of METHODS.filter((one) => item[one])) {
			const { parameters = [], requestBody = {}, responses, "x-role": role } = item[method];
			const all = [...(item.parameters ?? []), ...parameters].map(follow);
			const url = document.servers[0].url + path.replace(/{\w+}/g, "{}");

			operations[`${method.toUpperCase()} ${url}`] = {
				role,
				parameters: Object.fromEntries(all.map((one) => [nameOf(one, path), one])),
				body: follow(requestBody),
				responses: mapValues(mapValues(responses, follow), ({ content, headers }) => ({
					content,
					headers: mapValues(headers, follow),
				})),
			};
		}
	return operations;
}

/** Each member of `then` must be in `now`, and `compare` lists what else is wrong with it. */
const each = (then = {}, now = {}, compare) =>
	Object.keys(then).flatMap((key) =>
		(key in now ? compare(then[key], now[key]) : [" is gone"]).map((fault) => ` ${key}${fault}`),
	);

export function breaks(before, after) {
	const compare = schemaComparer(before, after);
	// Bytes that had no schema may gain any.
	const schemas = (way) => (then, now) =>
		then.schema ? compare(then.schema, now.schema ?? {}, way) : [];
	const header = (then, now) => [
		...(then.required && !now.required ? [" may be missing"] : []),
		...schemas("response")(then, now),
	];

	const compareOperations = (then, now) => [
		...(ROLES.indexOf(now.role) > ROLES.indexOf(then.role) ? [` now needs ${now.role}`] : []),
		...each(then.parameters, now.parameters, schemas("request")),
		...Object.keys(now.parameters)
			.filter((name) => now.parameters[name].required && !then.parameters[name]?.required)
			.map((name) => ` ${name} is now required`),
		...(now.body.required && !then.body.required ? [" now needs a body"] : []),
		...each(then.body.content, now.body.content, schemas("request")),
		...each(then.responses, now.responses, (old, response) => [
			...each(old.headers, response.headers, header),
			...each(old.content, response.content, schemas("response")),
		]),
	];

	return each(operationsOf(before), operationsOf(after), compareOperations).map((f) => f.trim());
}
