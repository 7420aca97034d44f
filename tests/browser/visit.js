// One person's visit to the dashboard, as steps that each start where the last one ended.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { test } from "node:test";
import { DESKTOP, launchBrowser, openPage } from "./browser.js";
import { Rig } from "./rig.js";

const axeSource = readFileSync(
	createRequire(import.meta.url).resolve("axe-core/axe.min.js"),
	"utf8",
);

const LOOKS = [
	{ name: "phone", viewport: { width: 390, height: 844 }, colorScheme: "dark" },
	{ name: "desktop", viewport: DESKTOP, colorScheme: "light" },
];

/**
 * Makes steps that fail on any console error but those that `meantToFail` matches. Those after a failure
 * are skipped, since they would only wait in vain.
 */
export function stepper(errors) {
	let broken = false;

	return (name, body, meantToFail = /^$/) =>
		test(name, { skip: broken }, async () => {
			broken = true;
			await body();
			assert.deepEqual(
				errors.splice(0).filter((error) => !meantToFail.test(error)),
				[],
			);
			broken = false;
		});
}

async function findFaults() {
	// Let the page answer the new size.
	for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);

	const { violations } = await axe.run({
		resultTypes: ["violations"],
		preload: false,
		selectors: false,
		// It walks the whole page, and its findings are never serious.
		rules: { region: { enabled: false } },
	});
	const { scrollWidth, clientWidth } = document.documentElement;

	return violations
		.filter(({ impact }) => ["serious", "critical"].includes(impact))
		.flatMap(({ nodes }) => nodes.map(({ html, failureSummary }) => `${html}\n${failureSummary}`))
		.concat(scrollWidth > clientWidth ? "The page scrolls sideways." : []);
}

/**
 * Fails on a serious axe finding, on a dark phone or a light desktop. It saves a screenshot of
 * each if SCREENSHOTS names a directory.
 */
export async function inspect(page, title) {
	if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axeSource);
	for (const { name, viewport, colorScheme } of LOOKS) {
		await page.setViewportSize(viewport);
		await page.emulateMedia({ colorScheme });

		const faults = await page.evaluate(findFaults);

		if (process.env.SCREENSHOTS)
			await page.screenshot({
				path: `${process.env.SCREENSHOTS}/${title}-${name}.png`,
				fullPage: true,
				caret: "initial",
			});
		assert.deepEqual(faults, [], `${title} on a ${name}`);
	}
}

/**
 * Runs `steps` with an empty server and a page that is signed in as an admin. `open(path)` goes to
 * #/PATH, and `newPage(token)` signs in another person.
 */
export async function visit(steps) {
	const errors = [];
	const rig = new Rig();
	const browser = await launchBrowser();

	async function newPage(token = rig.token) {
		const page = await openPage(browser, errors);

		await page.goto(`${rig.origin}/#token=${token}`);
		await page.getByRole("button", { name: "Sign out" }).waitFor();
		return page;
	}

	try {
		await rig.start();

		const page = await newPage();
		const open = (path, on = page) => on.goto(`${rig.origin}/#/${path}`);

		await steps({ rig, page, open, newPage, step: stepper(errors) });
	} finally {
		await browser.close();
		await rig.close();
	}
}
