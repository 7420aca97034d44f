// Debian's nginx and Caddy in front of a rig's server, set up by the recipes in docs/proxies.md.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { root } from "./rig.js";
import { until } from "./wait.js";

const manual = readFileSync(`${root}docs/proxies.md`, "utf8");

/** The manual's block of code in this language. */
export const recipe = (language) => manual.split(`\`\`\`${language}\n`)[1].split("```")[0];

export const PROXIES = {
	nginx: {
		language: "nginx",
		command: (home) => ["nginx", "-e", "stderr", "-p", home, "-c", `${home}/settings`],
		settings: (home, port, body) => `
			daemon off; master_process off; pid ${home}/pid; events {}
			http {
				access_log off;
				${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${home}/${use};`).join(" ")}
				server {
					listen 127.0.0.1:${port} ssl;
					ssl_certificate ${home}/cert.pem; ssl_certificate_key ${home}/key.pem;
					${body}
				}
			}`,
	},
	Caddy: {
		language: "caddyfile",
		command: (home) => ["caddy", "run", "--adapter", "caddyfile", "--config", `${home}/settings`],
		settings: (home, port, body) => `{
				admin off
				auto_https off
			}
			:${port} {
				bind 127.0.0.1
				tls ${home}/cert.pem ${home}/key.pem
				${body}
			}`,
	},
};

/** Neither takes port 0. This one is below the range that the kernel hands to other tests. */
async function freePort() {
	const probe = createServer().listen(randomInt(20_000, 32_000), "127.0.0.1");

	try {
		await once(probe, "listening");
	} catch {
		return freePort();
	}

	const { port } = probe.address();

	await once(probe.close(), "close");
	return port;
}

const accepts = (port) =>
	new Promise((resolve) => {
		const socket = connect(port, "127.0.0.1", () => resolve(socket.destroy()));

		socket.on("error", () => resolve(false));
	});

/** Gives its HTTPS `origin`, its `certificate` and `stop()`. */
export async function startProxy(name, rig) {
	const { language, command, settings } = PROXIES[name];
	const home = `${rig.scratch}/${name}`;
	const port = await freePort();
	const body = recipe(language).replace("127.0.0.1:8080", rig.http);
	const pair = `req -x509 -newkey rsa:2048 -nodes -subj /CN=sign -keyout key.pem -out cert.pem
		-addext subjectAltName=IP:127.0.0.1`;
	let output = "";

	mkdirSync(home);
	execFileSync("openssl", pair.split(/\s+/), { cwd: home, stdio: "pipe" });
	writeFileSync(`${home}/settings`, settings(home, port, body));

	const child = spawn("setpriv", ["--pdeathsig", "KILL", ...command(home)], {
		env: { HOME: home, PATH: `${process.env.PATH}:/usr/sbin` },
	});
	const ended = once(child, "close");

	child.stderr.on("data", (text) => {
		output += text;
	});
	await until(name, () => {
		assert.equal(child.exitCode, null, output);
		return accepts(port);
	});
	return {
		origin: `https://127.0.0.1:${port}`,
		certificate: readFileSync(`${home}/cert.pem`),
		stop: () => child.kill("SIGKILL") && ended,
	};
}
