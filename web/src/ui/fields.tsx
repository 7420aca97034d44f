// The usual controls, each with its label, hint and error. `useForm().bind()` gives their props.
import { useState } from "preact/hooks";
import { Field, type FieldNotes } from "./field";

export interface FieldProps<T> extends FieldNotes {
	value: T;
	onChange(value: T): void;
	disabled?: boolean;
	required?: boolean;
}

interface TextProps extends FieldProps<string> {
	type?: "text" | "password" | "date" | "time" | "datetime-local";
	placeholder?: string;
	/** For a time, in seconds. */
	step?: number;
	autocomplete?: string;
	autofocus?: boolean;
}

export function TextField({ label, hint, error, onChange, type = "text", ...rest }: TextProps) {
	return (
		<Field label={label} hint={hint} error={error}>
			{(control) => (
				<input
					{...control}
					type={type as "text"}
					dir="auto"
					autocomplete="off"
					{...rest}
					onInput={(event) => onChange(event.currentTarget.value)}
				/>
			)}
		</Field>
	);
}

interface Range {
	min?: number;
	max?: number;
	step?: number | "any";
}

interface NumberProps extends FieldProps<number | null>, Range {
	unit?: string;
	placeholder?: string;
}

/** Empty is null. */
export function NumberField({ label, hint, error, value, onChange, unit, ...rest }: NumberProps) {
	// "1.0" on the way to "1.05" must not be rewritten as "1".
	const [typed, setTyped] = useState("");
	const read = (text: string) => (text === "" ? null : Number(text));

	return (
		<Field label={label} hint={hint} error={error} unit={unit}>
			{(control) => (
				<input
					{...control}
					{...rest}
					type="number"
					value={read(typed) === value ? typed : (value ?? "")}
					onInput={({ currentTarget }) => {
						setTyped(currentTarget.value);
						onChange(read(currentTarget.value));
					}}
				/>
			)}
		</Field>
	);
}

interface SliderProps extends FieldProps<number>, Range {
	show(value: number): string;
}

export function SliderField({ label, hint, error, onChange, show, ...rest }: SliderProps) {
	return (
		<Field label={label} hint={hint} error={error}>
			{(control) => (
				<>
					<input
						{...control}
						{...rest}
						type="range"
						onInput={(event) => onChange(event.currentTarget.valueAsNumber)}
					/>
					<span class="field-reading">{show(rest.value)}</span>
				</>
			)}
		</Field>
	);
}

interface SelectProps<T extends string> extends Omit<FieldProps<T>, "onChange"> {
	onChange(value: NoInfer<T>): void;
	/** The words for each value. Pairs keep their order even when a value looks like a number. */
	options: Record<T, string> | [T, string][];
}

export function SelectField<T extends string>(props: SelectProps<T>) {
	const { label, hint, error, onChange, options, ...rest } = props;
	const pairs = Array.isArray(options) ? options : Object.entries<string>(options);

	return (
		<Field label={label} hint={hint} error={error}>
			{(control) => (
				<select
					{...control}
					{...rest}
					onChange={(event) => onChange(event.currentTarget.value as T)}
				>
					{pairs.map(([value, words]) => (
						<option key={value} value={value}>
							{words}
						</option>
					))}
				</select>
			)}
		</Field>
	);
}

/** A SelectField's options, for choosing among resources. */
export const byName = (list: { name: string }[] = []) =>
	list.map(({ name }): [string, string] => [name, name]);

export function SwitchField({ label, hint, error, value, onChange, ...rest }: FieldProps<boolean>) {
	return (
		<Field label={label} hint={hint} error={error}>
			{(control) => (
				<input
					{...control}
					{...rest}
					type="checkbox"
					role="switch"
					aria-checked={value}
					checked={value}
					onChange={(event) => onChange(event.currentTarget.checked)}
				/>
			)}
		</Field>
	);
}
