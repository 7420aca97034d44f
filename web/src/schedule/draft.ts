// The editor's values, from a schedule and back.
import type { Schedule } from "../api/schema";
import type { Scope, Target } from "./changes";
import {
	distanceMs,
	type Edge,
	type Edges,
	isComplete,
	readEdge,
	readEdges,
	shiftEdge,
	shiftEdges,
	writeEdge,
	writeEdges,
} from "./edge";
import { toMs } from "./local-time";
import { retimeExceptions } from "./moves";
import { type Repeat, readRepeat, writeRepeat } from "./repeat";

const USUAL_DIMMING = 30;

export interface Draft extends Edges {
	scope: Scope;
	name: string;
	kind: "playlist" | "brightness" | "off";
	playlist: string;
	/** For a schedule that only sets the brightness. */
	dimming: number;
	/** For one that plays. */
	brightness: number | null;
	priority: number | null;
	repeat: Repeat;
	except: string[];
}

/** How far the edges of the occurrence that was opened are from those of its series. */
const distance = ({ schedule, occurrence }: Target) =>
	schedule.repeat && occurrence ? distanceMs(schedule, occurrence) : 0;

export function draftOf(target: Target, zone: string): Draft {
	const { name, playlist, brightness, off, priority, repeat, except } = target.schedule;
	const edges = readEdges(target.schedule);
	const dims = !playlist && brightness !== null;

	return {
		...shiftEdges(edges, distance(target)),
		scope: repeat && target.occurrence ? "one" : "series",
		name,
		kind: off ? "off" : dims ? "brightness" : "playlist",
		playlist: playlist ?? "",
		dimming: brightness ?? USUAL_DIMMING,
		brightness: dims ? null : brightness,
		priority,
		repeat: readRepeat(repeat, edges.start, zone),
		except,
	};
}

/** Times that were typed carry over to the other scope. */
export const withScope = (draft: Draft, scope: Scope, target: Target): Partial<Draft> => ({
	scope,
	...shiftEdges(draft, scope === "one" ? distance(target) : -distance(target)),
});

/** A new start takes the end with it. `last` is the newest start that was complete. */
export function withStart({ end }: Draft, start: Edge, last: Edge): Partial<Draft> {
	const byClock = [start, last, end].every(({ anchor }) => anchor === "clock");
	const place = (edge: Edge) => toMs(byClock ? writeEdge(edge) : edge.day);

	return { start, end: isComplete(start) ? shiftEdge(end, place(start) - place(last)) : end };
}

/** A rule is rewritten only if the form changes its meaning. */
export function ruleOf({ repeat, start }: Draft, schedule: Schedule, zone: string) {
	const first = readEdge(schedule.start);
	const untouched =
		writeEdge(start) === writeEdge(first) &&
		JSON.stringify(repeat) === JSON.stringify(readRepeat(schedule.repeat, first, zone));

	return untouched ? schedule.repeat : writeRepeat(repeat, start.day, schedule.repeat);
}

export function fieldsOf(draft: Draft, schedule: Schedule, zone: string) {
	const { kind, scope } = draft;
	const repeat = ruleOf(draft, schedule, zone);

	return {
		...writeEdges(draft),
		playlist: kind === "playlist" ? draft.playlist : null,
		brightness: { playlist: draft.brightness, brightness: draft.dimming, off: null }[kind],
		off: kind === "off",
		priority: draft.priority ?? 0,
		...(scope === "series" && {
			repeat,
			except: repeat ? retimeExceptions(schedule, draft.except, draft.start) : [],
		}),
	};
}
