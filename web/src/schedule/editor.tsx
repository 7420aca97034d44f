// The dialog that makes or changes a schedule. All that a drag can do, it can too.

import { Undo2 } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import type { ApiError } from "../api/client";
import { path, query } from "../api/client";
import * as fields from "../api/fields";
import type { Now, Schedule, Wall } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { shortDate } from "../strings/calendar";
import { IconButton } from "../ui/buttons";
import { FormDialog } from "../ui/dialog";
import { NumberField, SelectField, SliderField, TextField } from "../ui/fields";
import { More } from "../ui/more";
import { href } from "../ui/router";
import { Segmented } from "../ui/segmented";
import { type Form, useForm } from "../ui/use-form";
import { change, create, freeName, StaleError, type Target } from "./changes";
import { describeEffect, describeRule, describeWin, type Here } from "./describe";
import { type Draft, draftOf, fieldsOf, ruleOf, withScope, withStart } from "./draft";
import { type Edge, isComplete } from "./edge";
import { weekdayOf } from "./local-time";
import type { Repeat } from "./repeat";
import { EdgeFields, RepeatFields } from "./when-fields";

const words = strings.schedule.editor;

interface Props {
	wall: Wall;
	/** A schedule with no name is a new one. */
	target: Target;
	/** An instant at which to explain its overlaps. */
	contestedAt?: string;
	here: Here;
	playlists: string[];
	schedules: Schedule[];
	onReload(): void;
	onDelete(): void;
	onClose(): void;
}

type FormProps = Props & { form: Form<Draft> };

function Overlaps({ wall, target: { schedule }, contestedAt: at }: Props) {
	const now = useFetch<Now>(at ? path`/walls/${wall.name}/now` + query({ at }) : null);
	const wins = now.value?.beat.filter((one) => [one.by, one.schedule].includes(schedule.name));

	return wins?.length ? <p class="banner warn">{wins.map(describeWin).join(" ")}</p> : null;
}

function WhatFields({ form, playlists }: FormProps) {
	const { kind } = form.values;

	return (
		<>
			<Segmented {...form.bind("kind")} label={words.kind} options={words.kinds} />
			{kind === "playlist" && (
				<SelectField
					{...form.bind("playlist")}
					label={words.playlist}
					options={[["", words.choose], ...playlists.map((name): [string, string] => [name, name])]}
					required
				/>
			)}
			{kind === "brightness" && (
				<SliderField
					{...form.bind("dimming", "brightness")}
					label={words.brightness}
					{...fields.Schedule.brightness.range}
					show={strings.common.percent}
				/>
			)}
		</>
	);
}

const lacksDays = ({ pattern, days }: Repeat) => pattern === "weekly" && days.length === 0;

const wordings: Record<string, string> = {
	not_after_start: words.backwards,
	never_occurs: words.never,
	overlaps_itself: words.tooLong,
};

const inOwnWords = (refusal: ApiError | null) => wordings[refusal?.problem.code ?? ""] ?? refusal;

/** The server's refusal quotes the rule, which people never see. */
function repeatError(refusal: ApiError | null, repeat: Repeat) {
	return refusal && lacksDays(repeat) ? words.noDays : inOwnWords(refusal);
}

function WhenFields({ form, wall, target: { schedule }, here }: FormProps) {
	const { scope, start, end, repeat } = form.values;
	const lastStart = useRef(start);
	const couldKeep = useRef(repeat.pattern === "kept");
	const repeats = scope === "series" && repeat.pattern !== "once";
	const followsSun = start.anchor !== "clock" || end.anchor !== "clock";
	const summary =
		repeats && isComplete(start) && !lacksDays(repeat)
			? describeRule(ruleOf(form.values, schedule, here.zone), start, here)
			: null;

	function changeStart(next: Edge) {
		form.change(withStart(form.values, next, lastStart.current));
		if (repeat.pattern === "once" && next.day)
			form.change({ repeat: { ...repeat, days: [weekdayOf(next.day)] } });
	}

	if (isComplete(start)) lastStart.current = start;
	return (
		<>
			<EdgeFields {...form.bind("start")} onChange={changeStart} labels={words.start} />
			<EdgeFields
				{...form.bind("end")}
				error={inOwnWords(form.errorAt("end"))}
				labels={words.end}
			/>
			{repeats && <p class="note">{words.firstTime}</p>}
			{schedule.timezone && <p class="note">{words.otherZone(schedule.timezone)}</p>}
			{followsSun && wall.latitude === null && (
				<p class="banner warn">
					{words.needsPlace} <a href={href("walls", wall.name)}>{words.setPlace}</a>
				</p>
			)}
			{scope === "series" && (
				<RepeatFields
					{...form.bind("repeat")}
					error={repeatError(form.errorAt("repeat"), repeat)}
					day={start.day}
					canKeep={couldKeep.current}
					summary={summary}
				/>
			)}
		</>
	);
}

function Skipped({ value, onChange }: { value: string[]; onChange(value: string[]): void }) {
	return (
		<div>
			<h3>{words.skipped}</h3>
			<ul class="schedule-names">
				{value.map((moment) => (
					<li key={moment}>
						{shortDate(moment)}
						<IconButton
							Icon={Undo2}
							label={words.restore(shortDate(moment))}
							onClick={() => onChange(value.filter((other) => other !== moment))}
						/>
					</li>
				))}
			</ul>
		</div>
	);
}

function MoreFields({ form, target, usualName }: FormProps & { usualName: string }) {
	const { kind, scope, except } = form.values;

	return (
		<More>
			{!target.schedule.name && (
				<TextField {...form.bind("name")} label={strings.common.name} placeholder={usualName} />
			)}
			<NumberField
				{...form.bind("priority")}
				label={words.priority}
				hint={words.priorityHint}
				{...fields.Schedule.priority.range}
			/>
			{kind === "playlist" && (
				<NumberField
					{...form.bind("brightness")}
					label={words.ownBrightness}
					placeholder={words.usual}
					unit="%"
					{...fields.Schedule.brightness.range}
				/>
			)}
			{scope === "series" && except.length > 0 && <Skipped {...form.bind("except")} />}
		</More>
	);
}

export function Editor(props: Props) {
	const { wall, target, here, schedules, onReload, onDelete, onClose } = props;
	const { schedule, occurrence } = target;
	const form = useForm(draftOf(target, here.zone));
	const [stale, setStale] = useState(false);
	const fields = fieldsOf(form.values, schedule, here.zone);
	const usualName = freeName(fields.playlist === "" ? "" : describeEffect(fields), schedules);

	async function save() {
		const { name, scope } = form.values;

		try {
			if (schedule.name) await change(target, scope, fields);
			else await create(name.trim() || usualName, { ...fields, wall: wall.name });
		} catch (error) {
			setStale(error instanceof StaleError);
			throw error;
		}
	}

	return (
		<FormDialog
			title={schedule.name ? strings.common.editNamed(schedule.name) : strings.schedule.create}
			form={form}
			action={strings.common.save}
			extra={
				schedule.name && (
					<button type="button" onClick={stale ? onReload : onDelete}>
						{stale ? words.reload : strings.common.delete}
					</button>
				)
			}
			onSubmit={save}
			onClose={onClose}
		>
			{schedule.repeat && occurrence && (
				<Segmented
					label={strings.schedule.scope.label}
					options={strings.schedule.scope.options}
					value={form.values.scope}
					onChange={(scope) => form.change(withScope(form.values, scope, target))}
				/>
			)}
			<Overlaps {...props} />
			<WhatFields {...props} form={form} />
			<WhenFields {...props} form={form} />
			<MoreFields {...props} form={form} usualName={usualName} />
		</FormDialog>
	);
}
