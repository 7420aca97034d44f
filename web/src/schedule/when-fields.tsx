// The editor's fields for a start, an end and a repeat.
import { strings } from "../strings";
import { weekdayName } from "../strings/calendar";
import { type FieldProps, NumberField, SelectField, TextField } from "../ui/fields";
import { pickedDays } from "./describe";
import type { Edge } from "./edge";
import { DAY_CODES, monthDays, partsOf, type Repeat } from "./repeat";

const MAX_OFFSET_MINUTES = 720;
const MAX_COUNT = 10_000;
const { editor, repeat: words } = strings.schedule;

type Part<T> = Omit<FieldProps<T>, "label">;

/** Gives the props of a field that edits one key of `value`. */
const binder =
	<T,>({ value, onChange }: Part<T>) =>
	<K extends keyof T>(key: K) => ({
		value: value[key],
		onChange: (part: T[K]) => onChange({ ...value, [key]: part }),
		required: true,
	});

export function EdgeFields(props: Part<Edge> & { labels: typeof editor.start }) {
	const { labels, value, error } = props;
	const bind = binder(props);

	return (
		<div class="schedule-edge">
			<TextField {...bind("day")} type="date" label={labels.day} error={error} />
			<SelectField {...bind("anchor")} label={labels.anchor} options={editor.anchors} />
			{value.anchor === "clock" ? (
				<TextField
					{...bind("time")}
					type="time"
					step={value.time.length > "00:00".length ? 1 : undefined}
					label={labels.time}
				/>
			) : (
				<NumberField
					{...bind("offset")}
					label={labels.offset}
					unit={editor.minutes}
					hint={editor.offsetHint}
					min={-MAX_OFFSET_MINUTES}
					max={MAX_OFFSET_MINUTES}
				/>
			)}
		</div>
	);
}

function DayPicker({ value, onChange }: Part<number[]>) {
	const toggle = (day: number) =>
		onChange(value.includes(day) ? value.filter((one) => one !== day) : [...value, day].sort());

	return (
		<fieldset class="schedule-days" aria-label={words.days}>
			{DAY_CODES.map((code, day) => (
				<button
					key={code}
					type="button"
					aria-label={weekdayName(day)}
					aria-pressed={value.includes(day)}
					onClick={() => toggle(day)}
				>
					{weekdayName(day, "short")}
				</button>
			))}
		</fieldset>
	);
}

interface RepeatProps extends Part<Repeat> {
	/** The date of the first start. */
	day: string;
	canKeep: boolean;
	/** The rule in words. */
	summary: string | null;
}

export function RepeatFields(props: RepeatProps) {
	const { value, error, day, canKeep, summary } = props;
	const { pattern, stops } = value;
	const bind = binder(props);
	const patterns = { ...words.patterns, ...(canKeep && { kept: words.kept }) };
	const editable = pattern !== "once" && pattern !== "kept";
	const ways = Object.entries(day ? monthDays(day) : {}).map(([way, part]) => [
		way,
		pickedDays(partsOf(`${part}`)).join(),
	]);

	return (
		<>
			<SelectField
				{...bind("pattern")}
				label={words.label}
				options={patterns as Record<Repeat["pattern"], string>}
				hint={pattern === "kept" ? words.keptHint : undefined}
				error={error}
			/>
			{pattern === "weekly" && <DayPicker {...bind("days")} />}
			{pattern === "monthly" && (
				<SelectField
					{...bind("monthDay")}
					label={words.monthDay}
					options={ways as [Repeat["monthDay"], string][]}
				/>
			)}
			{editable && (
				<div class="fields">
					{pattern !== "weekdays" && (
						<NumberField
							{...bind("every")}
							label={words.every}
							unit={words.units[pattern]}
							min={1}
							max={MAX_COUNT}
						/>
					)}
					<SelectField {...bind("stops")} label={words.stops} options={words.stopsAt} />
					{stops === "until" && <TextField {...bind("until")} type="date" label={words.until} />}
					{stops === "count" && (
						<NumberField {...bind("count")} label={words.count} min={1} max={MAX_COUNT} />
					)}
				</div>
			)}
			{summary && <output class="banner">{summary}</output>}
		</>
	);
}
