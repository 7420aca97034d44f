/** By the table's parameters. The first option of each is the server's default. */
const packing: Record<string, { label: string; options: [string, string][] }> = {
	by: {
		label: "Packed by",
		options: [
			["rows", "Rows"],
			["columns", "Columns"],
		],
	},
	first_bit: {
		label: "First dot",
		options: [
			["msb", "Highest bit"],
			["lsb", "Lowest bit"],
		],
	},
	pad: {
		label: "Spare bits",
		options: [
			["end", "At the end"],
			["start", "At the start"],
		],
	},
	bytes: {
		label: "Byte order",
		options: [
			["forward", "Forward"],
			["reversed", "Reversed"],
		],
	},
	lit: {
		label: "A lit dot is",
		options: [
			["1", "1"],
			["0", "0"],
		],
	},
};

const colors: Record<string, string> = {
	"#ffffff": "White",
	"#ff0000": "Red",
	"#ffa500": "Orange",
	"#ffff00": "Yellow",
	"#00ff00": "Green",
	"#00ffff": "Cyan",
	"#0000ff": "Blue",
	"#ff00ff": "Magenta",
};

export const pixels = {
	board: "Drawing board",
	keys: "By keyboard: arrows move, Space draws, Shift with an arrow draws a line, Ctrl+Z undoes.",
	cursor: (x: number, y: number, lit: boolean) =>
		`Column ${x + 1}, row ${y + 1}, ${lit ? "lit" : "dark"}`,
	tools: { pencil: "Pencil", eraser: "Eraser", fill: "Fill", pan: "Scroll without drawing" },
	shift: { left: "Shift left", up: "Shift up", down: "Shift down", right: "Shift right" },
	undo: "Undo",
	redo: "Redo",
	clear: "Clear all",
	zoomIn: "Zoom in",
	zoomOut: "Zoom out",
	width: "Width",
	height: "Height",
	colors,
	otherColor: "Another colour",
	table: {
		title: "Byte table",
		about: "The dots as bytes, one bit each, for a microcontroller’s firmware.",
		packing,
		source: "C source",
		raw: "Raw bytes",
	},
};
