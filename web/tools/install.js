// Importing this installs the dashboard's packages.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

/** Brings a folder's node_modules in line with its lockfile, and does nothing when it already is. */
export function install(folder, user) {
	const wanted = `${folder}package-lock.json`;
	const installed = `${folder}node_modules/.installed-lock.json`;

	if (existsSync(installed) && readFileSync(installed).equals(readFileSync(wanted))) return;

	// One package asks for a later npm than Debian 12's, which installs it all the same.
	const flags = ["--include=dev", "--engine-strict=false"];
	// All that it says goes to stderr, since a test's stdout is its report.
	const npm = spawnSync("npm", ["ci", ...flags], { cwd: folder, stdio: ["ignore", 2, 2] });

	if (npm.status !== 0) {
		console.error(`\`npm ci\` failed. ${user} needs npm, and its registry in reach.`);
		process.exit(1);
	}
	copyFileSync(wanted, installed);
}

install(fileURLToPath(new URL("../..", import.meta.url)), "The dashboard");
