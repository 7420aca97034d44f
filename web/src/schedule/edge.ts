// A schedule's start or end, in the parts that a form shows.
import type { Moment, Occurrence, Schedule } from "../api/schema";
import { addDays, addMs, DAY_MS, dayOf, MINUTE_MS, toLocal, toMs } from "./local-time";

export interface Edge {
	day: string;
	anchor: "clock" | "sunrise" | "sunset";
	time: string;
	/** Minutes after the sun's rising or setting. */
	offset: number | null;
}

export interface Edges {
	start: Edge;
	end: Edge;
}

const USUAL_TIMES = { sunrise: "06:00", sunset: "18:00" };

export function readEdge(moment: Moment): Edge {
	const day = dayOf(moment);
	const [, sun, sign, offset = "00:00"] = moment.match(/(sunrise|sunset)(?:([+-])(.+))?/) ?? [];

	if (sun !== "sunrise" && sun !== "sunset")
		return { day, anchor: "clock", time: moment.slice(11) || "00:00", offset: 0 };

	const minutes = toMs(`1970-01-01T${offset}`) / MINUTE_MS;

	return { day, anchor: sun, time: USUAL_TIMES[sun], offset: sign === "-" ? -minutes : minutes };
}

export function writeEdge({ day, anchor, time, offset }: Edge): Moment {
	if (anchor === "clock") return `${day}T${time}`;
	if (!offset) return `${day}T${anchor}`;
	return `${day}T${anchor}${offset < 0 ? "-" : "+"}${toLocal(Math.abs(offset) * MINUTE_MS).slice(11)}`;
}

export const readEdges = ({ start, end }: Pick<Schedule, "start" | "end">): Edges => ({
	start: readEdge(start),
	end: readEdge(end),
});

export const writeEdges = ({ start, end }: Edges) => ({
	start: writeEdge(start),
	end: writeEdge(end),
});

export const isComplete = ({ day, time }: Edge) => !Number.isNaN(toMs(`${day}T${time}`));

/** An edge that follows the sun goes on doing so, with another offset. */
export function shiftEdge(edge: Edge, ms: number): Edge {
	if (!isComplete(edge)) return edge;
	if (edge.anchor === "clock") return readEdge(addMs(writeEdge(edge), ms));

	const total = ms + (edge.offset ?? 0) * MINUTE_MS;
	const days = Math.round(total / DAY_MS);

	return {
		...edge,
		day: addDays(edge.day, days),
		offset: Math.round((total - days * DAY_MS) / MINUTE_MS),
	};
}

export const shiftEdges = ({ start, end }: Edges, ms: number): Edges => ({
	start: shiftEdge(start, ms),
	end: shiftEdge(end, ms),
});

/** How long after its series' start an occurrence comes, on the series' own clock. */
export function distanceMs(schedule: Schedule, { occurrence }: Occurrence) {
	const start = readEdge(schedule.start);

	return start.anchor === "clock"
		? toMs(occurrence) - toMs(writeEdge(start))
		: toMs(dayOf(occurrence)) - toMs(start.day);
}
