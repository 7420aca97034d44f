// schema/fields.json against the server's field tables, and the manual's tables against it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { definitions, fieldsFile, fieldsOf } from "../../schema/tools/fields.js";
import { build, root } from "./rig.js";

test("schema/fields.json is fresh", () => {
	const printed = execFileSync(`${build}/server/describe-fields`, { encoding: "utf8" });

	assert(
		printed === readFileSync(fieldsFile, "utf8"),
		"A field table has changed. Run `ninja -C build renew-fields`, and commit schema/fields.json.",
	);
});

const quotedIn = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, word]) => word);
const numbersIn = (text) =>
	(text.replaceAll("−", "-").match(/-?\d+(,\d{3})*(\.\d+)?/g) ?? []).map(
		(n) => +n.replaceAll(",", ""),
	);

// A table of fields follows a comment that names their objects: <!-- fields: Wall -->
const tables = readdirSync(`${root}docs`, { recursive: true })
	.filter((page) => page.endsWith(".md"))
	.flatMap((page) =>
		[
			...readFileSync(`${root}docs/${page}`, "utf8").matchAll(
				/^(?:<!-- fields: (.*) -->\n+)?(\| [^|]*field \| .*)\n\|[-|]+\n((?:\|.*\n)+)/gim,
			),
		].map(([, objects, head, body]) => ({
			page,
			objects: objects?.split(" "),
			head,
			rows: body
				.trim()
				.split("\n")
				.map((row) => row.split(/(?<!\\)\|/).slice(1, -1)),
		})),
	);
const requestOf = (object) => (definitions[`${object}Input`] ? `${object}Input` : object);

function checkRow(row, fields, hasDefaults, where) {
	const names = quotedIn(row[0]);
	const text = row.slice(1).join("|");
	const [, min, max] =
		text.match(/(?:^\s*|\|\s*|[Ff]rom |, |each )([−-]?[\d,.]*\d) to ([\d,.]*\d)\b/) ?? [];

	for (const name of names) {
		const field = fields[name];
		const what = `${where}: ${name}`;

		assert(field, `${what} is not a field.`);
		if (hasDefaults && typeof field.default === "number")
			assert(numbersIn(row[1]).includes(field.default), `${what} is ${field.default} by default.`);
		if (hasDefaults && ["string", "boolean"].includes(typeof field.default))
			assert(
				quotedIn(row[1]).includes(`${field.default}`),
				`${what} is ${field.default} by default.`,
			);
		if (min && "minimum" in field)
			assert.deepEqual(numbersIn(`${min} ${max}`), [field.minimum, field.maximum], what);
		for (const choice of field.enum ?? [])
			assert(quotedIn(text).includes(choice), `${what} can be ${choice} too.`);
	}
}

test("the manual's tables have the fields' own names, defaults, ranges and choices", () => {
	for (const { page, objects, head, rows } of tables) {
		const hasDefaults = head.includes("| Default |");

		assert(objects || !hasDefaults, `${page} needs <!-- fields: NAME --> before ${head}`);
		for (const object of (objects ?? []).filter((one) => one !== "none"))
			for (const row of rows.filter(([names]) => !names.includes("…")))
				checkRow(row, fieldsOf(requestOf(object)), hasDefaults, `${page}, ${object}`);
	}
});

test("an object that has tables in the manual has every field in them", () => {
	const objects = new Set(tables.flatMap((table) => table.objects ?? []));
	// These come with every resource or every item, and are explained once.
	const common = (object) =>
		object.endsWith("Item") ? ["type", "duration_ms", "transition"] : ["name"];

	objects.delete("none");
	assert(objects.size > 0);
	for (const object of objects) {
		const listed = tables
			.filter((table) => table.objects?.includes(object))
			.flatMap(({ rows }) => rows.flatMap(([names]) => quotedIn(names)))
			.concat(common(object));
		const unlisted = Object.keys(fieldsOf(requestOf(object))).filter(
			(name) => !listed.includes(name),
		);

		assert.deepEqual(unlisted, [], `The manual's table for ${object} lacks these.`);
	}
});
