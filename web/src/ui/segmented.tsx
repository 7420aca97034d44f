import { useId } from "preact/hooks";
import "./segmented.css";

interface Props<T extends string> {
	label: string;
	/** The words for each value. */
	options: Record<T, string>;
	value: T;
	onChange(value: NoInfer<T>): void;
}

/** One choice of a few, as radio buttons in a strip. */
export function Segmented<T extends string>({ label, options, value, onChange }: Props<T>) {
	const group = useId();

	return (
		<div class="segmented" role="radiogroup" aria-label={label}>
			{(Object.keys(options) as T[]).map((option) => (
				<label key={option}>
					<input
						type="radio"
						name={group}
						checked={option === value}
						onChange={() => onChange(option)}
					/>
					<span>{options[option]}</span>
				</label>
			))}
		</div>
	);
}
