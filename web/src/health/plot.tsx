import { strings } from "../strings";
import { GAP_MS, MINUTE_MS, type Sample } from "./history";

const HEIGHT = 100;

interface Props {
	samples: Sample[];
	of: Exclude<keyof Sample, "atMs" | "measured">;
	/** The top of the scale is at least this, so that noise looks like noise. */
	floor: number;
	show(value: number): string;
}

/** A line from zero up, with the newest sample at the right. It breaks where nothing is known. */
export function Plot({ samples, of, floor, show }: Props) {
	const values = samples.flatMap((sample) => sample[of] ?? []);
	const endMs = samples.at(-1)?.atMs ?? 0;
	const spanMs = Math.max(endMs - (samples[0]?.atMs ?? 0), MINUTE_MS / 2);
	const top = Math.max(floor, ...values);
	let joined = false;
	const line = samples.map(({ atMs, measured, [of]: value }, i) => {
		if (value === null || atMs - (samples[i - 1]?.atMs ?? 0) >= GAP_MS) joined = false;
		// Only late frames are known between measurements.
		if (value === null || !(measured || of === "late")) return "";

		const command = joined ? "L" : "M";

		joined = true;
		return `${command}${atMs - endMs} ${Math.round(HEIGHT * (1 - value / top))}h0`;
	});

	return (
		<svg
			class="health-plot"
			viewBox={`${-spanMs} 0 ${spanMs} ${HEIGHT}`}
			preserveAspectRatio="none"
			role="img"
		>
			<title>
				{values.length
					? strings.health.plotRange(show(Math.min(...values)), show(Math.max(...values)))
					: strings.health.unknown}
			</title>
			<path d={line.join("")} />
		</svg>
	);
}
