// Whether a later JSON Schema still serves a program that was written against an earlier one.

const FLOORS = ["minimum", "exclusiveMinimum", "minLength", "minItems"];
const CEILINGS = ["maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties"];

/** What a reference in `document` points to, with the keywords beside it. */
export function resolved(document, { $ref, ...rest }) {
	if (!$ref) return rest;

	const [, , section, name] = $ref.split("/");

	return { ...resolved(document, document.components[section][name]), ...rest };
}

const merged = (a, b) => ({
	...a,
	...b,
	properties: { ...a.properties, ...b.properties },
	required: [...(a.required ?? []), ...(b.required ?? [])],
});

/** The forms that a value may take, each with one type and no allOf, anyOf or oneOf. */
function formsOf(document, schema) {
	const { allOf = [], anyOf, oneOf = anyOf, ...own } = resolved(document, schema);
	const inner = (part) => formsOf(document, part);

	return [...allOf.map(inner), oneOf?.flatMap(inner) ?? [{}]].reduce(
		(forms, parts) => forms.flatMap((form) => parts.map((part) => merged(form, part))),
		[own.type].flat().map((type) => (type ? { ...own, type } : own)),
	);
}

const valuesOf = (form) => ("const" in form ? [form.const] : form.enum);
const tagOf = (form) => form.properties.type?.const;
const holds = (wide, narrow) =>
	!wide.type || wide.type === narrow.type || (wide.type === "number" && narrow.type === "integer");

/** What breaks a program that sends a value, and one that receives it. */
const RULES = {
	request: (then, now) => [
		...now.required
			.filter((key) => !then.required.includes(key))
			.map((key) => `.${key} is now required`),
		...FLOORS.filter(
			(key) => now[key] > (then[key] ?? Math.min(...(valuesOf(then) ?? [-Infinity]))),
		).map((key) => ` has a higher ${key}`),
		...CEILINGS.filter(
			(key) => now[key] < (then[key] ?? Math.max(...(valuesOf(then) ?? [Infinity]))),
		).map((key) => ` has a lower ${key}`),
		...(now.pattern && now.pattern !== then.pattern ? [" has another pattern"] : []),
		...(valuesOf(now) && !valuesOf(then) ? [" takes only listed values"] : []),
		...("default" in then && JSON.stringify(then.default) !== JSON.stringify(now.default)
			? [" has another default"]
			: []),
	],
	response: (then, now) =>
		then.required
			.filter((key) => !now.required.includes(key))
			.map((key) => `.${key} may be missing`),
};

/**
 * Gives `compare(then, now, way)` for the schemas of two documents, where `way` is "request" or
 * "response". It lists the breaks, each as a path within the value and a few words.
 */
export function schemaComparer(before, after) {
	const known = new Map();

	function compareForms(then, now, way) {
		const within = (step, a, b) =>
			(b ? compare(a, b, way) : [" is gone"]).map((fault) => step + fault);

		return [
			...(valuesOf(then) ?? [])
				.filter((value) => valuesOf(now)?.includes(value) === false)
				.map((value) => ` has lost the value ${value}`),
			...RULES[way](then, now),
			...Object.entries(then.properties).flatMap(([key, schema]) =>
				within(`.${key}`, schema, now.properties[key]),
			),
			...Object.entries({ items: "[]", additionalProperties: ".*" }).flatMap(([key, step]) =>
				then[key] ? within(step, then[key], now[key]) : [],
			),
		];
	}

	function compareAfresh(then, now, way) {
		const [olds, news] = [formsOf(before, then), formsOf(after, now)];
		const fits = (old, form) => (way === "request" ? holds(form, old) : holds(old, form));
		const surprises = news.filter((form) => way === "response" && !olds.some((o) => fits(o, form)));
		const faults = olds.flatMap((old) => {
			const [nearest] = news
				.filter((form) => fits(old, form) && tagOf(form) === tagOf(old))
				.map((form) => compareForms(old, form, way))
				.sort((a, b) => a.length - b.length);

			// An answer that has stopped being null surprises nobody.
			if (!nearest && way === "response" && old.type === "null") return [];
			return nearest ?? ` is no longer ${tagOf(old) ?? old.type}`;
		});

		return [...faults, ...surprises.map(({ type }) => ` may now be ${type}`)];
	}

	// Items hold zones, which hold items, so a pair that is being compared counts as sound within itself.
	function compare(then, now, way) {
		const key = JSON.stringify([then, now, way]);

		if (!known.has(key)) known.set(key, []).set(key, compareAfresh(then, now, way));
		return known.get(key);
	}

	return compare;
}
