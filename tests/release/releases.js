// Every release, the oldest first. See "Releasing" in CONTRIBUTING.md.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";

/** `unstated` has rules that a release's server enforced, and its description left out. */
export const releases = [
	{
		name: "0.1.0",
		commit: "ea951934b13feb8717ef922692920b1f74c3a860",
		unstated: { NameOrNull: { pattern: "^[^/]+$" } },
	},
];

export const fixturePath = (release, file = "") =>
	fileURLToPath(new URL(`fixtures/${release.name}/${file}`, import.meta.url));

/** A fixture's bytes, unpacked if its name ends in .gz. */
export function fixture(release, file) {
	const bytes = readFileSync(fixturePath(release, file));

	return file.endsWith(".gz") ? gunzipSync(bytes) : bytes;
}
