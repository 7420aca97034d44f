/** Where each arrow key leads. */
export const ARROWS: Record<string, { x: number; y: number } | undefined> = {
	ArrowLeft: { x: -1, y: 0 },
	ArrowRight: { x: 1, y: 0 },
	ArrowUp: { x: 0, y: -1 },
	ArrowDown: { x: 0, y: 1 },
};

export const clamp = (value: number, min: number, max: number) =>
	Math.max(min, Math.min(value, max));
