import * as fields from "../api/fields";
import type { TransitionInput } from "../api/schema";
import { strings } from "../strings";
import { SelectField } from "../ui/fields";
import { choice, seconds } from "./controls";
import { Fields, join, type PartProps, type Rows } from "./form";

const words = strings.itemFields.transition;

const rows: Rows<TransitionInput> = {
	duration_ms: {
		Control: seconds(fields.Transition.duration_ms),
		words: "transitionTime",
		when: ({ type }) => type !== "cut",
	},
	direction: {
		Control: choice(fields.Transition.direction, strings.itemFields.direction.options),
		when: ({ type }) => type === "wipe" || type === "slide",
	},
};

/** For an item, or for all those of a playlist or zone. */
export function TransitionFields<T extends { transition?: TransitionInput | null }>(
	props: PartProps<T>,
) {
	const { value: owner, onChange, path } = props;
	const { transition } = owner;
	const inherits = "type" in owner;

	return (
		<>
			<SelectField<TransitionInput["type"] | "">
				label={words.label}
				options={
					[
						...(inherits ? [["", words.inherited]] : []),
						...fields.Transition.type.choices.map((type) => [type, words.options[type]]),
					] as [TransitionInput["type"], string][]
				}
				value={transition?.type ?? (inherits ? "" : "cut")}
				onChange={(type) =>
					onChange({ ...owner, transition: type ? { ...transition, type } : undefined })
				}
			/>
			{transition && (
				<Fields
					rows={rows}
					path={join(path, "transition")}
					value={transition}
					onChange={(changed) => onChange({ ...owner, transition: changed })}
				/>
			)}
		</>
	);
}
