import type { Wall } from "../api/schema";
import { bounds, type Rect, spread } from "./geometry";

interface Props {
	canvas: Rect;
	panels: (Rect & { number: number })[];
}

/** A small drawing of a wall, with its panels numbered. */
export function Plan({ canvas: { x, y, width, height }, panels }: Props) {
	return (
		<svg class="walls-plan" viewBox={`${x} ${y} ${width} ${height}`} aria-hidden="true">
			{panels.map((panel) => (
				<g key={panel.number} transform={`translate(${panel.x} ${panel.y})`}>
					<rect width={panel.width} height={panel.height} />
					<text
						x={panel.width / 2}
						y={panel.height / 2}
						font-size={Math.min(panel.width, panel.height) / 3}
					>
						{panel.number}
					</text>
				</g>
			))}
		</svg>
	);
}

export function WallPlan({ wall }: { wall: Wall }) {
	const cloned = wall.mode === "clone";
	const panels = cloned ? spread(wall.panels) : wall.panels;

	return (
		<div class="stage walls-preview">
			<Plan canvas={cloned ? bounds(panels) : { ...wall, x: 0, y: 0 }} panels={panels} />
		</div>
	);
}
