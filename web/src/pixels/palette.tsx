import { useMemo } from "preact/hooks";
import { strings } from "../strings";
import { CLEAR, colorOf, type Grid } from "./grid";

const MAX_SWATCHES = 24;
const words = strings.pixels;

interface Props {
	grid: Grid;
	value: string;
	onChange(color: string): void;
}

/** The usual colours, then those that the drawing has, then any other. */
export function Palette({ grid, value, onChange }: Props) {
	const colors = useMemo(() => {
		const used = [...new Set(grid.dots)].filter((ink) => ink !== CLEAR).map(colorOf);

		return [...new Set([...Object.keys(words.colors), ...used])].slice(0, MAX_SWATCHES);
	}, [grid]);

	return (
		<div class="row">
			{colors.map((color) => (
				<button
					key={color}
					type="button"
					class="pixel-swatch"
					style={{ background: color }}
					aria-label={words.colors[color] ?? color}
					aria-pressed={color === value}
					onClick={() => onChange(color)}
				/>
			))}
			<input
				type="color"
				class="color-well"
				aria-label={words.otherColor}
				title={words.otherColor}
				value={value}
				onInput={(event) => onChange(event.currentTarget.value)}
			/>
		</div>
	);
}
