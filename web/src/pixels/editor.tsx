import {
	ArrowDown,
	ArrowLeft,
	ArrowRight,
	ArrowUp,
	BrushCleaning,
	Eraser,
	Hand,
	PaintBucket,
	Pencil,
	Redo2,
	Undo2,
	ZoomIn,
	ZoomOut,
} from "lucide-preact";
import { useState } from "preact/hooks";
import { strings } from "../strings";
import { IconButton } from "../ui/buttons";
import { Board } from "./board";
import {
	CLEAR,
	cleared,
	filled,
	type Grid,
	inkOf,
	type Point,
	resized,
	shifted,
	stroked,
	toRows,
} from "./grid";
import { Palette } from "./palette";
import { SideField } from "./side-field";
import { BitmapTableButton } from "./table-dialog";
import { useHistory } from "./use-history";
import "./pixels.css";

const MAX_ZOOM = 16;
const TOOLS = { pencil: Pencil, eraser: Eraser, fill: PaintBucket, pan: Hand };
const SHIFTS = [
	["left", ArrowLeft, { x: -1, y: 0 }],
	["up", ArrowUp, { x: 0, y: -1 }],
	["down", ArrowDown, { x: 0, y: 1 }],
	["right", ArrowRight, { x: 1, y: 0 }],
] as const;
const words = strings.pixels;

type Tool = keyof typeof TOOLS;

interface Props {
	initial(): Grid;
	onChange(grid: Grid): void;
	maxSide: number;
	/** A glyph has this one colour, and its font's height. */
	glyphColor?: string;
}

export function PixelEditor({ initial, onChange, maxSide, glyphColor }: Props) {
	const { grid, apply, undo, redo, canUndo, canRedo } = useHistory(initial, onChange);
	const [tool, setTool] = useState<Tool>("pencil");
	const [color, setColor] = useState(glyphColor ?? "#ffa500");
	const [zoom, setZoom] = useState(1);
	const ink = tool === "eraser" ? CLEAR : inkOf(color);

	const touch = (at: Point) =>
		apply((old) => (tool === "fill" ? filled(old, at, ink) : stroked(old, at, at, ink)));

	function line(from: Point, to: Point) {
		if (tool !== "fill") apply((old) => stroked(old, from, to, ink), true);
	}

	function shortcut(event: KeyboardEvent) {
		// Thai and Persian keyboards have no Z, so there the key's place decides.
		const letter = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.slice(3);

		if (!(event.ctrlKey || event.metaKey) || !["Z", "Y"].includes(letter)) return;
		event.preventDefault();
		(letter === "Y" || event.shiftKey ? redo : undo)();
	}

	return (
		// biome-ignore lint/a11y/noStaticElementInteractions: the shortcuts are for all that it holds
		<div class="pixel-editor" onKeyDown={shortcut}>
			<div class="pixel-tools">
				<div>
					{(Object.keys(TOOLS) as Tool[]).map((one) => (
						<IconButton
							key={one}
							Icon={TOOLS[one]}
							label={words.tools[one]}
							aria-pressed={one === tool}
							onClick={() => setTool(one)}
						/>
					))}
				</div>
				<div>
					<IconButton Icon={Undo2} label={words.undo} aria-disabled={!canUndo} onClick={undo} />
					<IconButton Icon={Redo2} label={words.redo} aria-disabled={!canRedo} onClick={redo} />
					<IconButton Icon={BrushCleaning} label={words.clear} onClick={() => apply(cleared)} />
				</div>
				<div>
					{SHIFTS.map(([way, Icon, by]) => (
						<IconButton
							key={way}
							Icon={Icon}
							label={words.shift[way]}
							onClick={() => apply((old) => shifted(old, by))}
						/>
					))}
				</div>
				<div>
					<IconButton
						Icon={ZoomOut}
						label={words.zoomOut}
						aria-disabled={zoom === 1}
						onClick={() => setZoom(Math.max(zoom / 2, 1))}
					/>
					<IconButton
						Icon={ZoomIn}
						label={words.zoomIn}
						aria-disabled={zoom === MAX_ZOOM}
						onClick={() => setZoom(Math.min(zoom * 2, MAX_ZOOM))}
					/>
				</div>
			</div>
			{!glyphColor && (
				<Palette
					grid={grid}
					value={color}
					onChange={(chosen) => {
						setColor(chosen);
						if (tool !== "fill") setTool("pencil");
					}}
				/>
			)}
			<Board grid={grid} zoom={zoom} panning={tool === "pan"} onTouch={touch} onLine={line} />
			<div class="pixel-size">
				{(glyphColor ? (["width"] as const) : (["width", "height"] as const)).map((side) => (
					<SideField
						key={side}
						label={words[side]}
						max={maxSide}
						value={grid[side]}
						onChange={(value) => apply((old) => resized(old, { ...old, [side]: value }))}
					/>
				))}
				<BitmapTableButton bitmap={() => toRows(grid)} />
			</div>
		</div>
	);
}
