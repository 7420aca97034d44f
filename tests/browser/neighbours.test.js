// The dashboard behind real proxies, and a page on another origin that calls the API.
import assert from "node:assert/strict";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { request } from "node:https";
import { launchBrowser, openPage } from "./browser.js";
import { choose, flatPicture } from "./files.js";
import { PROXIES, recipe, startProxy } from "./proxy.js";
import { Rig } from "./rig.js";
import { stepper } from "./visit.js";
import { until } from "./wait.js";

/** Every character that a proxy might decode, or take for something else. */
const AWKWARD = "ป้าย 50% a+b?c#d;e&f%2F";

const errors = [];
const step = stepper(errors);
const rig = new Rig();
const browser = await launchBrowser();

async function serveEmptyPage() {
	const site = createServer((_, response) => response.end("<title>Till</title>"));

	await once(site.listen(0, "127.0.0.1").unref(), "listening");
	return `http://127.0.0.1:${site.address().port}`;
}

async function tryProxy(name, proxy, client) {
	const page = await openPage(browser, errors, { ignoreHTTPSErrors: true });
	const base = `${proxy.origin}/signs/`;
	const send = (path, headers) =>
		request(`${base}api/v1${path}`, {
			method: "POST",
			headers,
			ca: proxy.certificate,
			localAddress: client,
		});

	await step(`${name}: the dashboard opens under a path, with a cookie for it alone`, async () => {
		await page.goto(`${proxy.origin}/signs#token=${rig.token}`);
		await page.getByRole("button", { name: "Sign out" }).waitFor();

		const [{ path, secure }] = await page.context().cookies();

		assert.deepEqual({ path, secure }, { path: "/signs/", secure: true });
	});

	await step(`${name}: an event is not held back`, async () => {
		// Held back, it would come with seconds of others, once they had filled a buffer.
		const first = await page.evaluate(async () => {
			const stream = (await fetch("api/v1/events")).body.getReader();
			const { value } = await stream.read();

			await stream.cancel();
			return value.length;
		});

		assert(first < 2000, `The first piece has ${first} bytes.`);
		await rig.fetch("PUT", `/walls/${name}`, { width: 8, height: 8 });
		await page.getByRole("heading", { name }).waitFor();
	});

	await step(`${name}: a large picture goes up under an awkward name, and is shown`, async () => {
		const file = `${name} ${AWKWARD}.ppm`;

		await page.getByRole("link", { name: "Media" }).click();
		await choose(page, { [file]: flatPicture(1000, 1000, [200, 0, 80]) });
		await page.locator(".tile", { hasText: file }).waitFor();
		assert.equal((await rig.get(`/media/${encodeURIComponent(file)}`)).width, 1000);
		await page.waitForFunction(() => {
			const images = [...document.images];

			return images.length > 1 && images.every(({ naturalWidth }) => naturalWidth > 0);
		});
	});

	await step(`${name}: the server learns the client's address, and not a forged one`, async () => {
		const forged = send("/session", { "X-Requested-With": "a", "X-Forwarded-For": "192.0.2.1" });
		const [answer] = await once(forged.end('{"token": "wrong"}'), "response");

		assert.equal(answer.resume().statusCode, 401);
		await until("the log", () => rig.server.output.includes(`A sign-in from ${client} failed`));
	});

	await step(`${name}: live frames pass before their stream has ended`, async () => {
		await rig.fetch("PUT", `/inputs/${name}`, { wall: name, protocol: "http", senders: [client] });

		const stream = send(`/inputs/${name}/frames`, { Authorization: `Bearer ${rig.token}` });

		await until("the frames", async () => {
			stream.write(Buffer.alloc(8 * 8 * 3, 255));
			return (await rig.get(`/walls/${name}/now`)).reason === "input";
		});

		const [answer] = await once(stream.end(), "response");

		assert.equal(answer.resume().statusCode, 200);
	});
	await page.close();
}

async function tryOrigins(allowed, stranger) {
	const page = await openPage(browser, errors);
	const example = `(async (token) => { ${recipe("js").replace("https://sign.example", rig.origin)} })`;
	const attempt = (path, options) =>
		page.evaluate(
			([url, options]) =>
				fetch(url, options).then(
					({ status, headers }) => ({ status, etag: headers.get("ETag") }),
					() => "blocked",
				),
			[`${rig.origin}/api/v1${path}`, options],
		);
	const headers = { Authorization: `Bearer ${rig.token}`, "Content-Type": "application/json" };

	await step("a page on an allowed origin calls with a token, and reads the ETag", async () => {
		await page.goto(allowed);
		await page.evaluate(`${example}(${JSON.stringify(rig.token)})`);
		assert.equal((await rig.get("/variables/queue")).value, "42");

		const { etag } = await attempt("/variables/queue", { headers });
		const deletion = { method: "DELETE", headers: { ...headers, "If-Match": etag } };

		assert.equal((await attempt("/variables/queue", deletion)).status, 204);
	});

	await step(
		"it cannot use the dashboard's cookie, and another origin cannot call at all",
		async () => {
			const change = { method: "PUT", body: '{"value": "forged"}' };
			const withCookie = { credentials: "include", headers: { "X-Requested-With": "a" } };

			await page.goto(`${rig.origin}/#token=${rig.token}`);
			await page.getByRole("button", { name: "Sign out" }).waitFor();
			await page.goto(allowed);
			assert.equal(await attempt("/walls", { credentials: "include" }), "blocked");
			assert.equal(await attempt("/variables/queue", { ...change, ...withCookie }), "blocked");
			await page.goto(stranger);
			assert.equal(await attempt("/variables/queue", { ...change, headers }), "blocked");
			assert.deepEqual((await rig.get("/variables")).items, []);
		},
		/CORS policy|ERR_FAILED/,
	);
}

try {
	const [allowed, stranger] = [await serveEmptyPage(), await serveEmptyPage()];

	writeFileSync(`${rig.scratch}/settings`, recipe("ini"));
	await rig.start("--config", `${rig.scratch}/settings`, "--allow-origin", allowed);
	for (const [i, name] of Object.keys(PROXIES).entries()) {
		const proxy = await startProxy(name, rig);

		await tryProxy(name, proxy, `127.0.0.${i + 2}`).finally(proxy.stop);
	}
	await tryOrigins(allowed, stranger);
} finally {
	await browser.close();
	await rig.close();
}
