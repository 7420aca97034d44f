// A real server and simulated nodes, on free ports and in a directory of their own.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { until } from "./wait.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const build = resolve(process.env.LAMPWALL_BUILD ?? `${root}build`);

/** The paths of the server and the node in a build directory. */
export const programsIn = (directory) => ({
	server: `${directory}/server/lampwall-server`,
	node: `${directory}/node/lampwall-node`,
});

class Program {
	output = "";
	#child;

	constructor(program, args, env) {
		this.#child = spawn("setpriv", ["--pdeathsig", "KILL", program, ...args], { env });
		this.ended = once(this.#child, "close");
		for (const stream of [this.#child.stdout, this.#child.stderr])
			stream.on("data", (text) => {
				this.output += text;
			});
	}

	get running() {
		return this.#child.exitCode === null && this.#child.signalCode === null;
	}

	async stop() {
		this.#child.kill();
		assert.deepEqual(await this.ended, [0, null], this.output);
	}
}

/** Calls the API at `origin` with `token`, which a subclass sets. */
export class Client {
	/** A Buffer goes as it is, and any other body as JSON. A refusal fails the test. */
	async fetch(method, path, body) {
		const response = await fetch(`${this.origin}/api/v1${path}`, {
			method,
			headers: { Authorization: `Bearer ${this.token}` },
			body: Buffer.isBuffer(body) ? body : JSON.stringify(body),
		});

		if (!response.ok) assert.fail(`${method} ${path}: ${await response.text()}`);
		return response;
	}

	async get(path) {
		return (await this.fetch("GET", path)).json();
	}
}

export class Rig extends Client {
	scratch = mkdtempSync(join(tmpdir(), "lampwall-browser-"));
	data = join(this.scratch, "data");
	/** Which programs start next, and in what environment. */
	paths = programsIn(build);
	env = process.env;
	#programs = [];

	#run(name, ...args) {
		this.#programs.push(new Program(this.paths[name], args, this.env));
		return this.#programs.at(-1);
	}

	/** A second start uses the ports of the first. */
	async start(...flags) {
		const { http = "127.0.0.1:0", link = "tcp://127.0.0.1:0" } = this;

		this.server = this.#run(
			"server",
			"--data",
			this.data,
			"--http",
			http,
			"--link",
			link,
			...flags,
		);
		[, this.origin, this.http, this.link] = await until("the server", () => {
			assert(this.server.running, this.server.output);
			return this.server.output.match(/http: (https?:\/\/(\S+))\nlink: (\S+)\n/);
		});
		this.token = readFileSync(join(this.data, "admin.token"), "utf8").trim();
		return this;
	}

	/** Starts a node, whether or not the server is still there. The result has `stop()`. */
	launchNode(name, board = "hub75:64x32", ...flags) {
		return this.#run(
			"node",
			...["--name", name, "--board", board, "--server", this.link],
			...["--join-key-file", join(this.data, "join.key"), "--state", join(this.scratch, name)],
			...flags,
		);
	}

	/** The same, and waits until it is online. */
	async node(name, ...rest) {
		const node = this.launchNode(name, ...rest);

		await until(`the node ${name}`, async () => {
			assert(node.running, node.output);
			return (await this.get("/nodes")).items.some((seen) => seen.name === name && seen.online);
		});
		return node;
	}

	async close() {
		try {
			await Promise.all(this.#programs.filter((one) => one.running).map((one) => one.stop()));
		} finally {
			rmSync(this.scratch, { recursive: true });
		}
	}
}
