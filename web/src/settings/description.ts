// Reads the server's OpenAPI description, as far as the reference shows it.
import { API_ROOT } from "../api/client";

interface Part {
	$ref?: string;
	description?: string;
}

export interface Schema extends Part {
	type?: string | string[];
	const?: unknown;
	enum?: unknown[];
	default?: unknown;
	minimum?: number;
	maximum?: number;
	required?: string[];
	properties?: Record<string, Schema>;
	items?: Schema;
	oneOf?: Schema[];
	anyOf?: Schema[];
}

interface Parameter extends Part {
	name: string;
	in: string;
	required?: boolean;
	example?: unknown;
	schema: Schema;
}

interface Body extends Part {
	content?: Record<
		string,
		{ schema?: Schema; example?: unknown; examples?: Record<string, { value: unknown }> }
	>;
}

export interface Operation {
	summary: string;
	description?: string;
	tags: string[];
	"x-role": string;
	parameters?: Parameter[];
	requestBody?: Body;
	responses: Record<string, Body>;
}

const METHODS = ["get", "put", "post", "patch", "delete"] as const;

export interface Description {
	info: { description: string };
	paths: Record<
		string,
		{ parameters?: Parameter[] } & { [method in (typeof METHODS)[number]]?: Operation }
	>;
	components: Record<string, Record<string, Part>>;
}

export interface Call extends Operation {
	method: string;
	path: string;
	parameters: Parameter[];
}

/** Follows a $ref. What stands beside it wins. */
export function resolve<T extends Part>(description: Description, part: T): T {
	const { $ref, ...own } = part;
	const [, , section = "", name = ""] = $ref?.split("/") ?? [];
	const target = description.components[section]?.[name];

	return target ? ({ ...resolve(description, target), ...own } as T) : part;
}

export function callsOf(description: Description): Call[] {
	return Object.entries(description.paths).flatMap(([path, item]) =>
		METHODS.flatMap((method) => {
			const operation = item[method];
			const parameters = [...(item.parameters ?? []), ...(operation?.parameters ?? [])].map(
				(parameter) => resolve(description, parameter),
			);

			return operation ? { ...operation, method: method.toUpperCase(), path, parameters } : [];
		}),
	);
}

export const jsonOf = (body?: Body) => body?.content?.["application/json"];

const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** A command that makes the call with the description's own examples. */
export function curlFor({ method, path, parameters, requestBody, "x-role": role }: Call) {
	const example = (name: string) =>
		encodeURIComponent(String(parameters.find((one) => one.name === name)?.example ?? name));
	const needed = parameters
		.filter((one) => one.in === "query" && one.required)
		.map(({ name }, i) => `${i ? "&" : "?"}${name}=${example(name)}`);
	const url = API_ROOT + path.replace(/{(\w+)}/g, (_, name) => example(name)) + needed.join("");
	const json = jsonOf(requestBody);
	const body = json?.example ?? Object.values(json?.examples ?? {}).at(-1)?.value;

	return [
		`curl -X ${method} ${shellQuote(url)}`,
		role !== "public" && '-H "Authorization: Bearer $TOKEN"',
		requestBody && (body ? `-d ${shellQuote(JSON.stringify(body))}` : "-T FILE"),
	]
		.filter(Boolean)
		.join(" \\\n  ");
}
