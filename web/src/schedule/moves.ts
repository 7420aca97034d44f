// What a change of times means for one occurrence, and for its series.
import type { Occurrence, Schedule, SchedulePatch } from "../api/schema";
import {
	distanceMs,
	type Edge,
	type Edges,
	readEdge,
	readEdges,
	shiftEdge,
	shiftEdges,
	writeEdge,
	writeEdges,
} from "./edge";
import { addDays, addMs, DAY_MS, dayOf, daysBetween, type Range, toMs } from "./local-time";
import { isWithinDay, partsOf, picksTimes, type Repeat, readRepeat, writeRepeat } from "./repeat";

const timeOf = (edge: Edge) => writeEdge(edge).slice(11);

/** Exceptions name occurrences by their start, so they must follow a series to its new time. */
export function retimeExceptions(schedule: Schedule, except: string[], start: Edge) {
	const before = readEdge(schedule.start);
	const parts = partsOf(schedule.repeat ?? "");

	if (timeOf(before) === timeOf(start) || picksTimes(parts)) return except;
	if (!isWithinDay(parts)) return except.map(dayOf);

	const ms = toMs(`${before.day}T${start.time}`) - toMs(writeEdge(before));

	return except.map((moment) => (moment.includes("T") ? addMs(moment, ms) : moment));
}

/** The edges of an occurrence that was dragged `to`, on its series' own clock. */
function draggedEdges(schedule: Schedule, occurrence: Occurrence, to: Range): Edges {
	const { start, end } = shiftEdges(readEdges(schedule), distanceMs(schedule, occurrence));

	function drag(edge: Edge, shown: string, wanted: string) {
		if (shown === wanted) return edge;
		// A time that a clock change skips is not shown where it is written.
		return edge.anchor === "clock" && !schedule.timezone
			? readEdge(wanted)
			: shiftEdge(edge, toMs(wanted) - toMs(shown));
	}

	return {
		start: drag(start, occurrence.local_start, to.start),
		end: drag(end, occurrence.local_end, to.end),
	};
}

export const moveOne = (schedule: Schedule, occurrence: Occurrence, to: Range): SchedulePatch =>
	schedule.timezone
		? { ...to, timezone: null }
		: writeEdges(draggedEdges(schedule, occurrence, to));

function laterBy(days: number, repeat: Repeat): Repeat | null {
	const { pattern, every, until } = repeat;
	const later = { ...repeat, until: until && addDays(until, days) };

	if (days === 0 || pattern === "daily") return later;
	if (pattern !== "weekly" && pattern !== "weekdays") return null;
	if (every !== 1 && repeat.days.length > 1) return null;
	return {
		...later,
		pattern: "weekly",
		days: repeat.days.map((day) => (day + (days % 7) + 7) % 7).sort(),
	};
}

/** Null if the rule would not bring the dragged occurrence to where it was dropped. */
export function moveSeries(schedule: Schedule, occurrence: Occurrence, to: Range, zone: string) {
	const first = readEdge(schedule.start);
	const repeat = readRepeat(schedule.repeat, first, zone);
	const moved = shiftEdges(
		draggedEdges(schedule, occurrence, to),
		-distanceMs(schedule, occurrence),
	);
	const crossed = daysBetween(first.day, moved.start.day);
	// A series of every day already has the day that it was dragged to.
	const days = repeat.pattern === "daily" && repeat.every === 1 ? 0 : crossed;
	const edges = shiftEdges(moved, (days - crossed) * DAY_MS);
	const later = laterBy(days, repeat);
	const startMoved = to.start !== occurrence.local_start;

	if (!later || (startMoved && picksTimes(partsOf(schedule.repeat ?? "")))) return null;
	return {
		...writeEdges(edges),
		repeat: startMoved ? writeRepeat(later, edges.start.day, schedule.repeat) : schedule.repeat,
		except: retimeExceptions(schedule, schedule.except, edges.start).map(
			(moment) => addDays(dayOf(moment), days) + moment.slice(10),
		),
	};
}
