import { useState } from "preact/hooks";
import { clamp } from "../ui/arrows";
import { Field } from "../ui/field";
import type { FieldProps } from "../ui/fields";

/** Acts once the number is whole: the 1 on the way to 16 would crop the drawing. */
export function SideField({ label, value, max, onChange }: FieldProps<number> & { max: number }) {
	const [typed, setTyped] = useState<string>();

	return (
		<Field label={label}>
			{(control) => (
				<input
					{...control}
					type="number"
					min={1}
					max={max}
					value={typed ?? value}
					onInput={(event) => setTyped(event.currentTarget.value)}
					onChange={({ currentTarget }) => {
						onChange(clamp(Math.round(currentTarget.valueAsNumber) || value, 1, max));
						setTyped(undefined);
					}}
				/>
			)}
		</Field>
	);
}
