import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { reword } from "./refusal";
import "./field.css";

interface ControlProps {
	id: string;
	"aria-describedby": string;
	"aria-invalid": boolean;
}

export interface FieldNotes {
	label: string;
	hint?: string;
	error?: Error | string | null;
}

interface Props extends FieldNotes {
	unit?: string;
	/** Draws the control, which spreads these props to be tied to its label and notes. */
	children(control: ControlProps): ComponentChildren;
}

export function Field({ label, hint, error, unit, children }: Props) {
	const id = useId();
	const notes = `${id}-notes`;

	return (
		<div class="field">
			<label for={id}>{label}</label>
			<div class="field-row">
				{children({ id, "aria-describedby": notes, "aria-invalid": !!error })}
				{unit && <span class="field-unit note">{unit}</span>}
			</div>
			<div id={notes} class="field-notes" aria-live="polite">
				{error && <p role="alert">{reword(error, label, unit)}</p>}
				{hint && <p class="note">{hint}</p>}
			</div>
		</div>
	);
}
