// What the nodes have reported lately. It is gathered from the start, whatever page is open.
import { nodeReports } from "../api/events";
import type { Node } from "../api/schema";

export const KEPT_MS = 300_000;
/** Reports come every second. A longer wait is a hidden tab or a lost connection. */
export const GAP_MS = 6000;
export const MINUTE_MS = 60_000;

/** Null is not known. Frames are those since the last sample. */
export interface Sample {
	atMs: number;
	refreshHz: number | null;
	clockErrorMs: number | null;
	shown: number | null;
	late: number | null;
	bytesPerS: number | null;
}

type Counter = "frames_shown" | "frames_late" | "bytes_sent";

let histories = new Map<string, { node: Node; samples: Sample[] }>();

function sampleOf(node: Node, atMs: number, before: Node | undefined, elapsedMs: number): Sample {
	const unbroken = node.online && before?.online && elapsedMs < GAP_MS;
	// A counter falls when its node or the server restarts.
	const growth = (counter: Counter) =>
		unbroken && node[counter] >= before[counter] ? node[counter] - before[counter] : null;
	const bytes = growth("bytes_sent");

	return {
		atMs,
		refreshHz: (node.online && node.refresh_hz) || null,
		clockErrorMs: node.online ? node.clock_error_ms : null,
		shown: growth("frames_shown"),
		late: growth("frames_late"),
		// Whole seconds, since a busy browser hears the reports unevenly.
		bytesPerS: bytes === null ? null : bytes / Math.max(Math.round(elapsedMs / 1000), 1),
	};
}

nodeReports.subscribe((nodes = []) => {
	const nowMs = Date.now();

	histories = new Map(
		nodes.map((node) => {
			const past = histories.get(node.name);
			const samples = past?.samples.filter(({ atMs }) => nowMs - atMs < KEPT_MS) ?? [];

			samples.push(sampleOf(node, nowMs, past?.node, nowMs - (samples.at(-1)?.atMs ?? 0)));
			return [node.name, { node, samples }];
		}),
	);
});

/** Oldest first, and no further back from the newest than `spanMs`. */
export function samplesOf({ name }: Node, spanMs = KEPT_MS): Sample[] {
	const samples = histories.get(name)?.samples ?? [];
	const fromMs = (samples.at(-1)?.atMs ?? 0) - spanMs;

	return samples.filter(({ atMs }) => atMs > fromMs);
}

export const framesInLastMinute = (node: Node, kind: "shown" | "late") =>
	samplesOf(node, MINUTE_MS).reduce((sum, sample) => sum + (sample[kind] ?? 0), 0);
