import { useId } from "preact/hooks";

export interface Choice<T> {
	value: T;
	label: string;
	note?: string;
	disabled?: boolean;
}

interface Props<T> {
	label: string;
	choices: Choice<T>[];
	value: T;
	onChange(value: T): void;
}

/** A question, whose answers each have room to say what they would do. */
export function Choices<T extends string>({ label, choices, value, onChange }: Props<T>) {
	const group = useId();

	return (
		<fieldset class="schedule-choices">
			<legend>{label}</legend>
			{choices.map((choice) => (
				<label key={choice.value}>
					<input
						type="radio"
						name={group}
						required
						checked={choice.value === value}
						disabled={choice.disabled}
						onChange={() => onChange(choice.value)}
					/>
					<span>{choice.label}</span>
					{choice.note && <span class="note">{choice.note}</span>}
				</label>
			))}
		</fieldset>
	);
}
