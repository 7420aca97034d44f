// Brings fields.json, which the server's field tables print, into the description and the dashboard.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const fieldsFile = fileURLToPath(new URL("../fields.json", import.meta.url));
export const definitions = JSON.parse(readFileSync(fieldsFile, "utf8")).$defs;

const nameIn = (ref) => ref.split("/").pop();

function copyOf(name) {
	if (!definitions[name]) throw new Error(`fields.json has no ${name}. Renew it, or name another.`);
	return JSON.parse(JSON.stringify(definitions[name]), (key, value) =>
		key === "$ref" ? `#/components/schemas/${nameIn(value)}` : value,
	);
}

/** The schema that `x-fields` names, with what the YAML adds. openapi.yaml explains the keys. */
function extend({ "x-fields": name, "x-optional": optional = [], required = [], ...added }) {
	const base = copyOf(name);
	const schema = { ...base, ...added };

	if (!base.properties) return schema;
	schema.properties = base.properties;
	for (const [key, field] of Object.entries(added.properties ?? {}))
		schema.properties[key] = field.$ref ? field : { ...base.properties[key], ...field };
	schema.required = [...base.required, ...required].filter(
		(key) => optional !== true && !optional.includes(key),
	);
	if (schema.required.length === 0) delete schema.required;
	return schema;
}

/** Fills in a joined document's `x-fields`, and adds the schemas of fields.json that it refers to. */
export function addFields(document) {
	const { schemas } = document.components;

	for (const [name, schema] of Object.entries(schemas)) {
		if (schema["x-fields"]) schemas[name] = extend(schema);
		else if (definitions[name]) throw new Error(`fields.json has ${name} too. Give it x-fields.`);
	}

	function addReferred(value) {
		for (const [, name] of JSON.stringify(value).matchAll(/"#\/components\/schemas\/(\w+)"/g))
			if (!schemas[name]) {
				schemas[name] = extend({ "x-fields": name });
				addReferred(schemas[name]);
			}
	}

	addReferred(document);
}

/** Each field of an object, with the keywords of what it refers to. */
export const fieldsOf = (name) =>
	Object.fromEntries(
		Object.entries(definitions[name].properties).map(([key, { $ref, ...own }]) => [
			key,
			{ ...($ref && definitions[nameIn($ref)]), ...own },
		]),
	);

function forForms({ type, minimum, maximum, ...rest }) {
	const step = [type].flat().includes("integer") ? undefined : "any";

	return {
		range: minimum === undefined ? undefined : { min: minimum, max: maximum, step },
		usual: rest.default,
		choices: rest.enum,
		most: rest.maxItems,
	};
}

/** A TypeScript module with a constant for each object, so that the bundle keeps only those in use. */
export const formsModule = () =>
	Object.keys(definitions)
		.filter((name) => definitions[name].properties && !definitions[`${name}Input`])
		.map((name) => {
			const fields = Object.entries(fieldsOf(name))
				.map(([key, field]) => [key, forForms(field)])
				.filter(([, facts]) => Object.values(facts).some((fact) => fact !== undefined));

			return `export const ${name.replace(/(?<=.)Input$/, "")} = ${JSON.stringify(Object.fromEntries(fields))} as const;\n`;
		})
		.join("");
