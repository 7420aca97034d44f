import { useState } from "preact/hooks";
import * as fields from "../api/fields";
import { strings } from "../strings";
import { NumberField, SwitchField } from "../ui/fields";
import type { Place } from "./geometry";

export const LONGEST_SIDE = fields.Wall.width.range.max;
const words = strings.walls.layout;

interface Props {
	place: Place;
	onChange(place: Place): void;
}

/** The panel keeps its last good value while another is being typed. */
export function Measure({ of, place, onChange }: Props & { of: "x" | "y" | "width" | "height" }) {
	const [unfit, setUnfit] = useState<{ value: number | null }>();
	const min = of === "x" || of === "y" ? -LONGEST_SIDE : 1;

	function type(value: number | null) {
		const fit = value !== null && Number.isInteger(value) && value >= min && value <= LONGEST_SIDE;

		setUnfit(fit ? undefined : { value });
		if (fit) onChange({ ...place, [of]: value });
	}

	return (
		<div onFocusOut={() => setUnfit(undefined)}>
			<NumberField
				label={words[of]}
				unit={strings.walls.pixels}
				min={min}
				max={LONGEST_SIDE}
				required
				value={unfit ? unfit.value : place[of]}
				onChange={type}
			/>
		</div>
	);
}

export function Flips({ place, onChange }: Props) {
	return (
		<>
			<SwitchField
				label={words.flipX}
				value={place.flip_x}
				onChange={(flip_x) => onChange({ ...place, flip_x })}
			/>
			<SwitchField
				label={words.flipY}
				value={place.flip_y}
				onChange={(flip_y) => onChange({ ...place, flip_y })}
			/>
		</>
	);
}
