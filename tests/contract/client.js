// Sends requests, and holds every answer against the description.
import assert from "node:assert/strict";
import { assertFits, resolved } from "./description.js";

const describe = ({ operation, path }) => `${operation.method} ${path}`;

/** Checks each event until those named have come. */
async function readEvents(response, schemas, awaited) {
	let text = "";

	for await (const piece of response.body.pipeThrough(new TextDecoderStream())) {
		const events = (text + piece).split("\n\n");

		text = events.pop();
		for (const event of events) {
			const [, name, data] = event.match(/^event: (.*)\ndata: (.*)$/);

			assert(schemas[name], `The event ${name} is not described.`);
			assertFits(schemas[name], JSON.parse(data), `The event ${name}`);
			awaited.delete(name);
		}
		if (awaited.size === 0) return;
	}
	assert.fail("The stream ended early.");
}

export class Client {
	#rig;
	#cookie = "";

	constructor(rig) {
		this.#rig = rig;
	}

	#credentials({ security }) {
		return security.some((scheme) => scheme.token)
			? { Authorization: `Bearer ${this.#rig.token}` }
			: security.length > 0 && { Cookie: this.#cookie, "X-Requested-With": "test" };
	}

	async #bodyOf({ type, body, bodyFrom }) {
		if (!bodyFrom) return type === "application/json" ? JSON.stringify(body) : body;

		const headers = { Authorization: `Bearer ${this.#rig.token}` };

		return (await fetch(`${this.#rig.origin}/api/v1${bodyFrom}`, { headers })).arrayBuffer();
	}

	/** Gives the answer's `ok`, `status` and `json`. */
	async send(request) {
		const { operation, path, query, headers, anonymous } = request;
		const url = `${this.#rig.origin}/api/v1${path}?${new URLSearchParams(query)}`;
		const response = await fetch(url, {
			method: operation.method,
			headers: { ...(!anonymous && this.#credentials(operation)), ...headers },
			body: await this.#bodyOf(request),
		});
		const { ok, status } = response;

		this.#cookie = response.headers.get("Set-Cookie")?.split(";")[0] ?? this.#cookie;
		return { ok, status, json: await this.#check(request, response) };
	}

	async #check(request, response) {
		const what = `The ${response.status} to ${describe(request)}`;
		const listed = request.operation.responses[response.status];

		if (!listed) assert.fail(`${what} is not described: ${await response.text()}`);

		const { content, headers = {} } = resolved(listed);
		const type = response.headers.get("Content-Type")?.split(";")[0];
		const media = content?.[type] ?? content?.[type?.replace(/\/.*/, "/*")];

		for (const [name, header] of Object.entries(headers))
			assert(!resolved(header).required || response.headers.has(name), `${what} lacks ${name}.`);
		assert(content ? media : !type, `${what} is ${type}, which is not described.`);

		if (media?.["x-events"]) {
			const awaited = new Set(["change", "nodes"]);

			if (request.query?.nodes === "changes") awaited.add("node_changes");
			await this.#rig.call("PUT", "/variables/event", { value: `${performance.now()}` });
			return readEvents(response, media["x-events"], awaited);
		}

		const text = await response.text();

		if (!type?.endsWith("json")) return;
		assertFits(media.schema, JSON.parse(text), what);
		return JSON.parse(text);
	}
}
