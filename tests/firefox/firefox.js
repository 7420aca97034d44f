// Debian's own Firefox, driven through WebDriver BiDi and kept from the network.
import { once } from "node:events";
import { existsSync, mkdirSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { install } from "../../web/tools/install.js";
import { PATIENCE_MS } from "../browser/wait.js";

// Puppeteer has a lockfile of its own, so that only those who run this fetch it.
install(fileURLToPath(new URL(".", import.meta.url)), "This test");

const { default: puppeteer } = await import("puppeteer-core");

const PROGRAM = "firefox-esr";

/** Firefox calls home in many ways. All but loopback goes to `port`, and no name is looked up. */
const offline = (port) => ({
	"network.proxy.type": 1,
	"network.proxy.http": "127.0.0.1",
	"network.proxy.http_port": port,
	"network.proxy.ssl": "127.0.0.1",
	"network.proxy.ssl_port": port,
	"network.proxy.allow_bypass": false,
	"network.proxy.failover_direct": false,
	"network.dns.disabled": true,
	"network.trr.mode": 5,
	"network.captive-portal-service.enabled": false,
	"network.connectivity-service.enabled": false,
	"services.settings.server": "data:,#remote-settings-dummy/v1",
});

const savingTo = (directory) => ({
	"browser.download.folderList": 2,
	"browser.download.dir": directory,
	"browser.download.alwaysOpenPanel": false,
});

/** Its profile is in `home`, and it saves files in `home`/downloads. */
export async function launchFirefox(home) {
	const executablePath = process.env.PATH.split(delimiter)
		.map((directory) => join(directory, PROGRAM))
		.find(existsSync);
	const deadEnd = createServer((socket) => socket.destroy()).unref();

	if (!executablePath) throw new Error(`There is no ${PROGRAM} on PATH. scripts/test installs it.`);
	await once(deadEnd.listen(0, "127.0.0.1"), "listening");
	mkdirSync(`${home}/downloads`, { recursive: true });
	return puppeteer.launch({
		browser: "firefox",
		executablePath,
		userDataDir: `${home}/profile`,
		timeout: PATIENCE_MS,
		extraPrefsFirefox: { ...offline(deadEnd.address().port), ...savingTo(`${home}/downloads`) },
		env: {
			PATH: process.env.PATH,
			HOME: home,
			LANG: "C.UTF-8",
			TZ: "Pacific/Chatham",
			DBUS_SYSTEM_BUS_ADDRESS: "disabled:",
			DBUS_SESSION_BUS_ADDRESS: "disabled:",
			MOZ_CRASHREPORTER_DISABLE: "1",
			// Firefox then stops rather than connect to another machine.
			MOZ_DISABLE_NONLOCAL_CONNECTIONS: "1",
		},
	});
}

/** What the page logs as an error, throws, or is refused is added to `errors`. */
export async function openPage(browser, errors) {
	const page = await browser.newPage();

	page.setDefaultTimeout(PATIENCE_MS);
	page.on("pageerror", (error) => errors.push(`Uncaught ${error}`));
	page.on("console", (message) => {
		if (message.type() === "error") errors.push(message.text());
	});
	// Unlike Chromium, Firefox logs nothing for these.
	page.on("response", (response) => {
		if (response.status() >= 400) errors.push(`${response.status()} for ${response.url()}`);
	});
	return page;
}
