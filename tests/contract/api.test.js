// The description against the route table and a real server. Its own examples make the requests, in
// whatever order works, so a new route needs nothing here.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { Validator } from "@seriousme/openapi-schema-validator";
import { until } from "../browser/wait.js";
import { Client } from "./client.js";
import {
	assertFits,
	document,
	examplesOf,
	operations,
	requestsOf,
	resolved,
} from "./description.js";
import { checkFields } from "./fields.js";
import { build, Rig } from "./rig.js";

const rig = new Rig();
const client = new Client(rig);
const accepted = new Map(); // each example of a PUT, with its request and its answer
const using = (...methods) => methods.flatMap((m) => operations.filter((one) => one.method === m));
const queryOf = ({ parameters }) => parameters.filter((p) => p.in === "query").map((p) => p.name);

test("the description is OpenAPI 3.1", async () => {
	const validator = new Validator();
	const { valid, errors } = await validator.validate(structuredClone(document));

	assert(valid, JSON.stringify(errors, null, 1));
	assert.equal(validator.version, "3.1");
	assert.equal(new Set(operations.map((one) => one.operationId)).size, operations.length);
	for (const { title, summary, operationId } of operations)
		assert(summary && operationId, `${title} needs a summary and an operationId.`);
});

// OpenAPI allows both of these, but generators make broken clients of them.
test("no operation has two parameters of one name", () => {
	for (const { title, parameters } of operations) {
		const names = parameters.map(({ name }) => name);

		assert.deepEqual(names, [...new Set(names)], `${title} repeats a parameter.`);
	}
});

test("every body has a schema", () => {
	for (const { title, requestBody, responses } of operations)
		for (const body of [requestBody ?? {}, ...Object.values(responses)])
			for (const [type, { schema }] of Object.entries(resolved(body).content ?? {}))
				assert(schema, `${title} needs a schema for ${type}.`);
});

test("it has the route table's paths, methods, roles, bodies and parameters", () => {
	const row = (method, path, role, body, ...query) =>
		[method, path, role, body, ...query.sort()].join(" ");
	const served = execFileSync(`${build}/tests/contract/route-table`, { encoding: "utf8" })
		.trim()
		.split("\n")
		.map((line) => row(...line.trim().split(" ")));
	const described = operations.map((one) =>
		row(one.method, one.path, one["x-role"], one.requestBody ? "body" : "-", ...queryOf(one)),
	);

	assert.deepEqual(
		{
			undescribed: served.filter((route) => !described.includes(route)),
			unserved: described.filter((route) => !served.includes(route)),
		},
		{ undescribed: [], unserved: [] },
	);
});

test("every example fits its schema", () => {
	for (const operation of operations) {
		const { title, parameters, requestBody } = operation;

		assert(requestsOf(operation).length > 0, `${title} needs an example of its body.`);
		for (const one of parameters)
			assert(!one.required || examplesOf(one).length, `${title} needs an example ${one.name}.`);
		for (const holder of [...parameters, ...Object.values(requestBody?.content ?? {})])
			for (const example of holder.schema ? examplesOf(holder) : [])
				assertFits(holder.schema, example, `An example of ${title}`);
	}
	for (const [name, schema] of Object.entries(document.components.schemas))
		for (const part of [schema, ...Object.values(schema.properties ?? {})])
			for (const example of [
				...(part.examples ?? []),
				...("default" in part ? [part.default] : []),
			])
				assertFits(part, example, `An example or a default in ${name}`);
});

/** Sends an operation's examples, and gives the first refusal. A stale copy goes before each. */
async function attempt(operation) {
	for (const request of requestsOf(operation)) {
		const stale =
			operation.parameters.some(({ name }) => name === "If-Match") &&
			(await client.send({ ...request, headers: { ...request.headers, "If-Match": '"old"' } }));

		assert(!stale.ok, `${operation.title} ignores If-Match. Mend it, or set x-conditional: false.`);

		const answer = await client.send(request);

		if (!answer.ok) return { ...answer.json, request };
		if (stale) assert.equal(stale.status, 412, operation.title);
		if (operation.method === "PUT" && request.type === "application/json")
			accepted.set(request.body, [request, answer]);
	}
}

/** Always carries out the first that can be. `unblock` may clear the way when none can. */
async function carryOut(pending, unblock = () => false) {
	const refusals = [];

	for (const operation of pending) {
		const refusal = await attempt(operation);

		if (!refusal)
			return carryOut(
				pending.filter((other) => other !== operation),
				unblock,
			);
		refusals.push(refusal);
	}
	if (await unblock(refusals)) return carryOut(pending, unblock);
	assert.deepEqual(
		refusals.map(({ request, detail }) => `${request.operation.title}: ${detail}`),
		[],
	);
}

/** Deletes what the examples made in passing, such as imported schedules. */
async function deleteUsers(refusals) {
	const awaited = refusals.map(({ request }) => request.path);
	const path = refusals
		.flatMap(({ users = [] }) => users)
		.map(({ kind, name }) => `/${kind}s/${encodeURIComponent(name)}`)
		.find((user) => !awaited.includes(user));

	if (path) await rig.call("DELETE", path);
	return Boolean(path);
}

/** Fills the lists that no call can: a second wall plays two damaged pictures, and two colours. */
async function makeHistory() {
	const picture = "P6\n1 1\n255\nabc";
	const { sha256 } = await rig.call("PUT", "/media/damaged", picture);
	const damaged = { type: "media", media: "damaged", duration_ms: 100 };
	const colors = ["red", "blue"].map((color) => ({ type: "color", color, duration_ms: 600 }));

	writeFileSync(`${rig.data}/files/${sha256}`, "damaged");
	await rig.call("PUT", "/playlists/spare", { items: [damaged, damaged, ...colors] });
	await rig.call("PUT", "/walls/spare", { width: 8, height: 8, default_playlist: "spare" });
	for (const path of ["/failures", "/plays/totals"])
		await until(path, async () => (await rig.call("GET", path)).items.length > 1);
	writeFileSync(`${rig.data}/files/${sha256}`, picture); // or there could be no backup
}

function isList({ responses }) {
	const schema = resolved(responses[200] ?? {}).content?.["application/json"]?.schema;
	const { properties } = resolved(schema ?? {});

	return properties?.items && !properties.name;
}

async function checkPages(operation) {
	const [request] = requestsOf(operation);
	const get = async (paging) =>
		(await client.send({ ...request, query: { ...request.query, ...paging } })).json;

	assert(queryOf(operation).includes("after"), `${operation.title} does not page.`);

	// Counts and clocks move between the calls, so only an item's texts are compared.
	const texts = ({ items }) =>
		items.map(({ end, last, ...item }) => Object.values(item).filter((v) => typeof v === "string"));

	// Tried again if the list changes meanwhile.
	await until(`${operation.title} to give in pages what it gives whole`, async () => {
		const whole = texts(await get({ limit: 4 }));
		const pages = [await get({ limit: 1 })];

		while (pages.length < 4 && pages.at(-1).next !== null)
			pages.push(await get({ limit: 1, after: pages.at(-1).next }));
		return JSON.stringify(pages.flatMap(texts)) === JSON.stringify(whole);
	});
}

test("a real server keeps to it", async (t) => {
	t.after(() => rig.stop());
	await rig.start();

	await t.test("it serves the description to anyone", async () => {
		const served = await (await fetch(`${rig.origin}/api/v1/openapi.json`)).json();

		assert(isDeepStrictEqual(served, document), "It serves another. Build it again.");
	});
	await t.test("it takes the examples that make and change things", async () => {
		await makeHistory();
		await rig.join("stolen");
		await carryOut(using("PUT", "POST", "PATCH"));
	});
	await t.test("its answers fit their schemas", () => carryOut(using("GET")));
	await t.test("every list comes in pages", async () => {
		for (const operation of using("GET").filter(isList)) await checkPages(operation);
	});
	await t.test("its refusals fit their schemas", async () => {
		for (const request of operations.flatMap((one) => requestsOf(one).slice(0, 1))) {
			const { title, security } = request.operation;

			assert.equal((await client.send({ ...request, query: { unknown: 1 } })).status, 422, title);
			if (security.length > 0)
				assert.equal((await client.send({ ...request, anonymous: true })).status, 401, title);
		}
	});
	await t.test("fields have the limits, choices and defaults described", async () => {
		assert(accepted.size > 0);
		await checkFields(client, accepted.values());
	});
	await t.test("it takes the examples that delete things, the innermost first", () => {
		const depth = ({ path }) => path.split("/").length;

		return carryOut(
			using("DELETE").sort((a, b) => depth(b) - depth(a)),
			deleteUsers,
		);
	});
});
