// Prints the licence of each npm package that the dashboard may bundle.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));

console.log("The dashboard in lampwall-server holds code from these packages.");
for (const [path, { dev, version, license }] of Object.entries(packages)) {
	if (!path || dev) continue;

	const name = path.split("node_modules/").at(-1);
	const files = readdirSync(join(root, path)).filter((file) =>
		/^(licen[cs]e|copying|notice)/i.test(file),
	);

	if (files.length === 0) throw new Error(`${name} has no licence file to ship with it.`);
	console.log(`\n${"=".repeat(80)}\n${name} ${version} (${license})\n`);
	for (const file of files) console.log(readFileSync(join(root, path, file), "utf8").trim());
}
