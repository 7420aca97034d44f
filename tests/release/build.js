// Builds a release's programs from its commit, under the build directory.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { build, programsIn, root } from "../browser/rig.js";

/** An old server may not compile against a newer system's libraries, so tests build only the node. */
const OPTIONS = { node: ["-Dserver=disabled"], server: [] };

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });

/** Why the release cannot be built from this checkout, or false. */
export function whyUnbuildable({ name, commit }) {
	const { status } = spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: root });

	return status !== 0 && `git has no commit ${commit} here. Use a full clone to build ${name}.`;
}

/** The path of the release's "node" or "server". Only the first call builds it. */
export function buildRelease({ commit }, program) {
	const source = `${build}/releases/${commit}-${program}`;
	const path = programsIn(`${source}/build`)[program];
	const stamp = `${source}/built`;
	const options = ["-Dtests=disabled", "-Ddebug=false", "-Doptimization=1", ...OPTIONS[program]];

	if (existsSync(stamp)) return path;
	rmSync(source, { recursive: true, force: true });
	mkdirSync(source, { recursive: true });
	run(root, "git", "archive", "--output", `${source}/source.tar`, commit);
	run(source, "tar", "-xf", "source.tar");
	run(source, "meson", "setup", "build", ...options);
	run(source, "meson", "compile", "-C", "build", `lampwall-${program}`);
	writeFileSync(stamp, "");
	return path;
}
