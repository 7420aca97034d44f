// Runs scripts/demo as a terminal would: in a process group of its own.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { build, Client, root } from "./rig.js";
import { until } from "./wait.js";

/** The process in a list of one, if it is alive and in `group`. */
function readProcess(pid, group) {
	try {
		const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
		const [state, , pgrp] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");

		if (state === "Z" || Number(pgrp) !== group) return [];
		return [{ pid: Number(pid), command: readFileSync(`/proc/${pid}/cmdline`, "utf8") }];
	} catch {
		return []; // it has just ended
	}
}

export class Demo extends Client {
	output = "";
	#child;
	#ended;

	constructor(data, port = 0) {
		super();

		const command = [`${root}scripts/demo`, "--build", build, "--data", data, "--port", port];

		this.#child = spawn("setpriv", ["--pdeathsig", "TERM", ...command], { detached: true });
		for (const stream of [this.#child.stdout, this.#child.stderr])
			stream.on("data", (text) => {
				this.output += text;
			});
		this.#child.on("close", (status, signal) => {
			this.#ended = { status: status ?? signal };
		});
	}

	/** Waits for the sign-in link. */
	async ready() {
		[this.link, this.origin, this.port, this.token] = await until("the sign-in link", () => {
			assert(!this.#ended, "The demo has ended.");
			return this.output.match(/(http:\/\/[\d.]+:(\d+))\/#token=(\S+)(?=\n)/);
		}).catch((error) => assert.fail(`${error.message}\n${this.output}`));
	}

	/** Waits for the script to end, and gives its exit status. */
	async status() {
		return (await until("the demo to end", () => this.#ended)).status;
	}

	pressCtrlC() {
		process.kill(-this.#child.pid, "SIGINT");
	}

	/** Signals the script alone, which must then stop the rest. */
	stop(signal = "SIGTERM") {
		this.#child.kill(signal);
		return this.status();
	}

	/** The script and all that it started. */
	processes() {
		return readdirSync("/proc")
			.filter((name) => /^\d+$/.test(name))
			.flatMap((pid) => readProcess(pid, this.#child.pid));
	}
}
