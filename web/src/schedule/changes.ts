// Changes to schedules. Each is refused if someone else has made one since it was read.
import { ApiError, path, request } from "../api/client";
import type { Occurrence, Schedule, ScheduleInput, SchedulePatch } from "../api/schema";
import { strings } from "../strings";
import { toast } from "../ui/toast";

const STALE = 412;
/** Leaves room in a name for a number. */
const STEM_LENGTH = 90;
const words = strings.schedule;

export type Scope = "one" | "series";

/** A schedule as it was read, and the occurrence by which it was reached. */
export interface Target {
	schedule: Schedule;
	etag: string | null;
	occurrence?: Occurrence;
}

export class StaleError extends Error {
	constructor() {
		super(words.stale);
	}
}

export async function readTarget(name: string, occurrence?: Occurrence): Promise<Target> {
	const response = await request("GET", path`/schedules/${name}`);

	return { schedule: await response.json(), etag: response.headers.get("ETag"), occurrence };
}

async function send(method: string, target: Target, scope: Scope, patch?: SchedulePatch) {
	const { schedule, etag, occurrence } = target;
	const part = scope === "one" && schedule.repeat && occurrence;
	const url =
		path`/schedules/${schedule.name}` + (part ? path`/occurrences/${part.occurrence}` : "");

	try {
		await request(method, url, patch, { etag });
	} catch (error) {
		throw error instanceof ApiError && error.status === STALE ? new StaleError() : error;
	}
}

export async function change(target: Target, scope: Scope, patch: SchedulePatch) {
	await send("PATCH", target, scope, patch);
	toast(strings.common.saved);
}

export async function remove(target: Target, scope: Scope) {
	await send("DELETE", target, scope);
	toast(words.deleted);
}

export async function create(name: string, fields: ScheduleInput) {
	await request("PUT", path`/schedules/${name}`, fields, { create: true });
	toast(words.added(name));
}

/** `wanted`, with a number if any wall has a schedule of that name. */
export function freeName(wanted: string, schedules: Schedule[]) {
	const taken = new Set(schedules.map(({ name }) => name));
	let name = wanted;

	for (let number = 2; taken.has(name); number++)
		name = `${[...wanted].slice(0, STEM_LENGTH).join("")} (${number})`;
	return name;
}
