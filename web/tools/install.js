// Brings node_modules in line with the lockfile, and does nothing when it already is.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const wanted = `${root}package-lock.json`;
const installed = `${root}node_modules/.installed-lock.json`;

if (!existsSync(installed) || !readFileSync(installed).equals(readFileSync(wanted))) {
	// One package asks for a later npm than Debian 12's, which installs it all the same.
	const flags = ["--include=dev", "--engine-strict=false"];
	const npm = spawnSync("npm", ["ci", ...flags], { cwd: root, stdio: "inherit" });

	if (npm.status !== 0) {
		console.error("`npm ci` failed. The dashboard needs npm, and its registry in reach.");
		process.exit(1);
	}
	copyFileSync(wanted, installed);
}
