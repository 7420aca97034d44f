// What the nodes have reported lately. It is gathered from the start, whatever page is open.
import { nodeReports } from "../api/events";
import type { Node } from "../api/schema";

export const KEPT_MS = 300_000;
/** Reports come every second. A longer wait is a hidden tab or a lost connection. */
export const GAP_MS = 6000;
export const MINUTE_MS = 60_000;

/** One for each report. Null is not known. Frames are those since the last sample. */
export interface Sample {
	atMs: number;
	/**
	 * False while the node waits for its turn, and the figures repeat the last ones. Even then, the
	 * server tells at once of a late frame, and of a clock that goes out or comes back.
	 */
	measured: boolean;
	refreshHz: number | null;
	clockErrorMs: number | null;
	shown: number | null;
	late: number | null;
	bytesPerS: number | null;
}

type Counter = "frames_shown" | "frames_late" | "bytes_sent";

interface History {
	node: Node;
	samples: Sample[];
	/** When the node was last measured, and the reports since then. */
	measuredMs: number;
	waited: number;
}

let histories = new Map<string, History>();

function sampleOf(node: Node, atMs: number, past: History | undefined): Sample {
	const unbroken = node.online && past?.node.online && past;
	// A counter falls when its node or the server restarts.
	const growth = (counter: Counter, over: number) =>
		unbroken && node[counter] >= past.node[counter]
			? (node[counter] - past.node[counter]) / over
			: null;
	// Whole seconds, since a busy browser hears the reports unevenly.
	const seconds = Math.max(Math.round((atMs - (past?.measuredMs ?? 0)) / 1000), 1);

	return {
		atMs,
		measured: true,
		refreshHz: (node.online && node.refresh_hz) || null,
		clockErrorMs: node.online ? node.clock_error_ms : null,
		shown: growth("frames_shown", (past?.waited ?? 0) + 1),
		late: growth("frames_late", 1),
		bytesPerS: growth("bytes_sent", seconds),
	};
}

function extend(past: History | undefined, node: Node, atMs: number): History {
	const samples = past?.samples.filter((sample) => atMs - sample.atMs < KEPT_MS) ?? [];
	const last = samples.at(-1);

	if (last && past?.node === node) {
		samples.push({ ...last, atMs, measured: false, late: node.online ? 0 : null });
		return { ...past, samples, waited: past.waited + 1 };
	}

	const sample = sampleOf(node, atMs, last && atMs - last.atMs < GAP_MS ? past : undefined);

	// The frames were shown over the whole wait.
	if (past?.waited && sample.shown !== null)
		for (const waiting of samples.slice(-past.waited)) waiting.shown = sample.shown;
	samples.push(sample);
	return { node, samples, measuredMs: atMs, waited: 0 };
}

nodeReports.subscribe((nodes = []) => {
	const nowMs = Date.now();

	histories = new Map(
		nodes.map((node) => [node.name, extend(histories.get(node.name), node, nowMs)]),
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
