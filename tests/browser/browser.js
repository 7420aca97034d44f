import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE_MS } from "./wait.js";

/** Chromium's engine without its windows, tabs and services, which cost more than most tests. */
const PROGRAM = "chromium-headless-shell";

export const DESKTOP = { width: 1280, height: 900 };

export function launchBrowser() {
	const executablePath = process.env.PATH.split(delimiter)
		.map((directory) => join(directory, PROGRAM))
		.find(existsSync);

	if (!executablePath) throw new Error(`There is no ${PROGRAM} on PATH. scripts/test installs it.`);
	return chromium.launch({
		executablePath,
		args: [
			"--disable-gpu",
			"--disable-quic",
			"--disable-background-networking",
			"--disable-component-update",
			"--disable-sync",
			"--no-proxy-server",
			"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
		],
	});
}

/**
 * A page with storage of its own, in a time zone that no test's wall has. What it logs as errors,
 * or throws, is added to `errors`.
 */
export async function openPage(browser, errors, options = {}) {
	const page = await browser.newPage({
		viewport: DESKTOP,
		timezoneId: "Pacific/Chatham",
		locale: "en-GB",
		...options,
	});

	page.setDefaultTimeout(PATIENCE_MS);
	page.on("pageerror", (error) => errors.push(`Uncaught ${error}`));
	page.on("console", (message) => {
		if (message.type() === "error") errors.push(message.text());
	});
	return page;
}
