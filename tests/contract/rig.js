// A real server with a simulated node called "a", on free loopback ports.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { until } from "../browser/wait.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const build = resolve(process.env.LAMPWALL_BUILD ?? `${root}build`);

export class Rig {
	directory = mkdtempSync(`${tmpdir()}/lampwall-`);
	data = `${this.directory}/data`;
	#children = [];
	#output = "";

	#launch(program, options) {
		const flags = Object.entries(options).flatMap(([name, value]) => [`--${name}`, value]);
		const child = spawn("setpriv", ["--pdeathsig", "TERM", `${build}/${program}`, ...flags]);

		for (const stream of [child.stdout, child.stderr])
			stream.on("data", (text) => {
				this.#output += text;
			});
		this.#children.push({ child, ended: once(child, "close") });
		return child;
	}

	async start() {
		const server = this.#launch("server/lampwall-server", {
			data: this.data,
			http: "127.0.0.1:0",
			link: "tcp://127.0.0.1:0",
		});

		[, this.origin, this.link] = await until("the server's addresses", () => {
			assert.equal(server.exitCode, null, this.#output);
			return this.#output.match(/^http: (\S+)\nlink: (\S+)\n/m);
		});
		this.token = readFileSync(`${this.data}/admin.token`, "utf8").trim();
		await this.join("a");
	}

	async join(name) {
		this.#launch("node/lampwall-node", {
			name,
			server: this.link,
			"join-key-file": `${this.data}/join.key`,
			state: `${this.directory}/node-${name}`,
			board: "hub75:64x32",
		});
		await until("the node", async () =>
			(await this.call("GET", "/nodes")).items.some((node) => node.name === name && node.online),
		);
	}

	/** A sanitizer's finding shows in the exit status. */
	async stop() {
		for (const { child } of this.#children) child.kill();

		const endings = await Promise.all(this.#children.map(({ ended }) => ended));

		rmSync(this.directory, { recursive: true });
		for (const [status] of endings) assert.equal(status, 0, this.#output);
	}

	/** A call as the admin that must succeed. Gives its JSON. */
	async call(method, path, body) {
		const response = await fetch(`${this.origin}/api/v1${path}`, {
			method,
			headers: { Authorization: `Bearer ${this.token}` },
			body: typeof body === "string" ? body : JSON.stringify(body),
		});
		const text = await response.text();

		assert(response.ok, `${method} ${path}: ${text}`);
		return text && JSON.parse(text);
	}
}
