// Files as a browser is given them.
import { readFileSync } from "node:fs";

/** A PPM picture in one colour. */
export const flatPicture = (width, height, rgb) =>
	Buffer.concat([
		Buffer.from(`P6\n${width} ${height}\n255\n`),
		Buffer.alloc(width * height * 3, Buffer.from(rgb)),
	]);

/** Picks `files`, which has each name's bytes, in the drop zone within `scope`. */
export const choose = (scope, files) =>
	scope.locator("input[type=file]").setInputFiles(
		Object.entries(files).map(([name, bytes]) => ({
			name,
			mimeType: "application/octet-stream",
			buffer: Buffer.from(bytes),
		})),
	);

export async function drop(page, name, bytes) {
	const dataTransfer = await page.evaluateHandle(
		([name, bytes]) => {
			const transfer = new DataTransfer();

			transfer.items.add(new File([new Uint8Array(bytes)], name));
			return transfer;
		},
		[name, [...bytes]],
	);

	await page.locator(".drop-zone").dispatchEvent("drop", { dataTransfer });
}

/** The name and bytes of what pressing `control` saves. */
export async function download(page, control) {
	const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);

	return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}
