// What a person does on a page, with controls found by the words that they show.
import { readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { until } from "../browser/wait.js";

/** Runs in the page. An open dialog hides the rest, as it does from a person. */
function findShowing(selector, words, whole) {
	const scope = [...document.querySelectorAll("dialog[open]")].at(-1) ?? document;
	const found = [...scope.querySelectorAll(selector)].find((element) => {
		// Names are wrapped in marks that isolate their direction.
		const text = (element.ariaLabel ?? element.textContent).replace(/[\u2066-\u2069]/g, "").trim();

		return (whole ? text === words : text.includes(words)) && element.checkVisibility();
	});

	return !found?.disabled && (found?.control ?? found);
}

export class Person {
	constructor(page, downloads) {
		this.page = page;
		this.downloads = downloads;
	}

	/** Waits for an element that holds `words`. For a label, gives its control. */
	find(selector, words = "", whole = false) {
		return until(`${selector} with "${words}"`, async () =>
			(await this.page.evaluateHandle(findShowing, selector, words, whole)).asElement(),
		);
	}

	field(label) {
		return this.find("label, input", label, true);
	}

	sees(words) {
		return this.find("main, form", words);
	}

	async press(words) {
		await (await this.find("button, a, .segmented span", words, true)).click();
	}

	async fill(label, text) {
		const control = await this.field(label);

		await control.focus();
		await control.evaluate((input) => input.select());
		await this.page.keyboard.type(text);
	}

	async choose(label, value) {
		const control = await this.field(label);

		await until(`${value} under ${label}`, async () => (await control.select(value)).length);
	}

	/** Presses a dialog's button, and waits for the dialog to close. */
	async submit(words) {
		await this.press(words);
		await this.page.waitForSelector("dialog[open]", { hidden: true });
	}

	/** The name and bytes of the file that pressing `words` saves. */
	async download(words) {
		await this.press(words);

		// An empty file holds the name while a .part file beside it is written.
		const name = await until("the download", () => {
			const [first, ...more] = readdirSync(this.downloads);
			const whole = first && !more.length && !first.endsWith(".part");

			return whole && statSync(`${this.downloads}/${first}`).size > 0 && first;
		});
		const bytes = readFileSync(`${this.downloads}/${name}`);

		rmSync(`${this.downloads}/${name}`);
		return { name, bytes };
	}
}
