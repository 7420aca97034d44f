// The kinds of control that an item's form is made of. Undefined stands for the server's default.
import { createContext, type VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { Temporal } from "temporal-polyfill";
import { useList } from "../api/use-fetch";
import { useTimeZones } from "../api/use-time-zones";
import { strings } from "../strings";
import { hexOf } from "../ui/color";
import { Field, type FieldNotes } from "../ui/field";
import { byName, NumberField, SelectField, SwitchField, TextField } from "../ui/fields";

const words = strings.playlists.controls;

export interface ControlProps<V> extends FieldNotes {
	value: V | null | undefined;
	onChange(value: V | undefined): void;
}

export type Control<V> = (props: ControlProps<V>) => VNode;

/** `labels` must have words for each of the field's choices. */
export function choice<V extends string>(
	{ choices, usual = choices[0] }: { choices: readonly [V, ...V[]]; usual?: V },
	labels: Record<NoInfer<V>, string>,
): Control<V> {
	const options = choices.map((value): [V, string] => [value, labels[value]]);

	return (props) => <SelectField {...props} options={options} value={props.value ?? usual} />;
}

interface Amount {
	range: { min: number; max: number; step?: "any" };
	usual?: number;
}

/** `empty` is what an empty box means, for a field that has no default. */
export function amount({ range, usual }: Amount, unit: string, empty = ""): Control<number> {
	return ({ value, onChange, ...notes }) => (
		<NumberField
			{...notes}
			{...range}
			unit={unit}
			placeholder={usual?.toString() ?? empty}
			value={value ?? null}
			onChange={(n) => onChange(n ?? undefined)}
		/>
	);
}

/** Milliseconds, typed as seconds. */
export function seconds({ range, usual }: Amount, empty?: string): Control<number> {
	const Amount = amount(
		{
			range: { min: range.min / 1000, max: range.max / 1000, step: "any" },
			usual: usual && usual / 1000,
		},
		words.seconds,
		empty,
	);

	return ({ value, onChange, ...notes }) => (
		<Amount
			{...notes}
			value={value && value / 1000}
			onChange={(s) => onChange(s && Math.round(s * 1000))}
		/>
	);
}

export const Toggle: Control<boolean> = (props) => <SwitchField {...props} value={!!props.value} />;

export const Line: Control<string> = ({ value, onChange, ...notes }) => (
	<TextField {...notes} value={value ?? ""} onChange={(text) => onChange(text || undefined)} />
);

export const Lines: Control<string> = ({ value, onChange, ...notes }) => (
	<Field {...notes}>
		{(control) => (
			<textarea
				{...control}
				dir="auto"
				rows={2}
				value={value ?? ""}
				onInput={(event) => onChange(event.currentTarget.value)}
			/>
		)}
	</Field>
);

/** An optional one has a switch, and starts as `usual` when that is turned on. */
export function color(usual: string, optional = false): Control<string> {
	return ({ value, onChange, ...notes }) => (
		<Field {...notes}>
			{(control) => (
				<>
					{optional && (
						<input
							{...control}
							type="checkbox"
							role="switch"
							aria-checked={!!value}
							checked={!!value}
							onChange={() => onChange(value ? undefined : usual)}
						/>
					)}
					{(value || !optional) && (
						<input
							{...(optional ? { "aria-label": words.colorOf(notes.label) } : control)}
							type="color"
							class="color-well"
							value={hexOf(value ?? usual)}
							onInput={(event) => onChange(event.currentTarget.value)}
						/>
					)}
				</>
			)}
		</Field>
	);
}

const OTHER = "\0";

/** The usual values by name, "" being the default, and a box to type any other in. */
export function presets(options: Record<string, string>, other: FieldNotes): Control<string> {
	return ({ value, onChange, label, error }) => {
		const [typing, setTyping] = useState(false);
		const custom = typing || !Object.hasOwn(options, value ?? "");

		function pick(chosen: string) {
			setTyping(chosen === OTHER);
			if (chosen !== OTHER) onChange(chosen || undefined);
		}

		return (
			<div class="stack">
				<SelectField
					label={label}
					error={custom ? null : error}
					options={{ ...options, [OTHER]: words.other }}
					value={custom ? OTHER : (value ?? "")}
					onChange={pick}
				/>
				{custom && (
					<Lines
						{...other}
						error={error}
						value={value}
						onChange={(text) => {
							setTyping(true);
							onChange(text || undefined);
						}}
					/>
				)}
			</div>
		);
	};
}

/** `usual` is what choosing none is called. */
export function timeZone(usual: string, other: FieldNotes): Control<string> {
	return (props) => {
		const names = useTimeZones().names.map((name) => [name, name]);

		return presets({ "": usual, ...Object.fromEntries(names) }, other)(props);
	};
}

/** One of a collection, by name. `none` is what choosing nothing is called, and `blank` its value. */
export function resource(url: string, kind: string, none: string, blank?: ""): Control<string> {
	return ({ value, onChange, ...notes }) => {
		const names = byName(useList<{ name: string }>(url, { kinds: [kind] }).value);

		if (value && !names.some(([name]) => name === value)) names.push([value, value]);
		return (
			<SelectField
				{...notes}
				options={[["", none], ...names]}
				value={value ?? ""}
				onChange={(name) => onChange(name || blank)}
			/>
		);
	};
}

/** The time zone of the wall that the playlist is previewed on. */
export const TimeZoneContext = createContext<string | undefined>(undefined);

function ZonedTime({
	value,
	onChange,
	hint,
	zone,
	...notes
}: ControlProps<string> & { zone: string }) {
	const [typed, setTyped] = useState(() =>
		value
			? Temporal.Instant.fromEpochMilliseconds(Date.parse(value))
					.toZonedDateTimeISO(zone)
					.toPlainDateTime()
					.toString({ smallestUnit: "minute" })
			: "",
	);

	function type(text: string) {
		// A year may be typed with more digits than a date can have.
		const whole = /^\d{4}-/.test(text);

		setTyped(text);
		onChange(
			whole
				? Temporal.PlainDateTime.from(text).toZonedDateTime(zone).toInstant().toString()
				: undefined,
		);
	}

	return (
		<TextField
			{...notes}
			type="datetime-local"
			hint={words.inZone(zone, hint)}
			value={typed}
			onChange={type}
		/>
	);
}

/** An instant, typed by the wall's clock, or by the browser's while there is no wall. */
export const Instant: Control<string> = (props) => {
	const zone = useContext(TimeZoneContext) ?? Temporal.Now.timeZoneId();

	return <ZonedTime key={zone} {...props} zone={zone} />;
};
