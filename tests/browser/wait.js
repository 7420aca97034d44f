import { setTimeout as pause } from "node:timers/promises";

export const PATIENCE_MS = 90_000;

/** Resolves with the first truthy answer of `probe`. */
export async function until(what, probe) {
	const deadline = performance.now() + PATIENCE_MS;

	while (performance.now() < deadline) {
		const answer = await probe();

		if (answer) return answer;
		await pause(40);
	}
	throw new Error(`Gave up waiting for ${what}`);
}
