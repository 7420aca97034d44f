// Small files of each kind that a server keeps, made here so that fixtures hold nobody else's work.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

/** A second of ffmpeg's test card, in the format that the end of `path` names. */
export function testCard(path, ...options) {
	const source = "-loglevel error -f lavfi -i testsrc=size=32x16:rate=4:duration=1".split(" ");

	execFileSync("ffmpeg", [...source, ...options, path]);
	return readFileSync(path);
}

export const pixelFont = Buffer.from(`STARTFONT 2.1
FONT tiny
SIZE 4 75 75
FONTBOUNDINGBOX 3 4 0 0
STARTPROPERTIES 4
FONT_ASCENT 4
FONT_DESCENT 0
CHARSET_REGISTRY "ISO10646"
CHARSET_ENCODING "1"
ENDPROPERTIES
CHARS 1
STARTCHAR A
ENCODING 65
SWIDTH 1000 0
DWIDTH 4 0
BBX 3 4 0 0
BITMAP
40
A0
E0
A0
ENDCHAR
ENDFONT
`);

const zeros = (count) => Array(count).fill(0);

/** A TrueType font's tables, as 16-bit words. Its one letter, A, is a triangle. */
const TABLES = {
	cmap: [0, 1, 3, 1, 0, 12, 4, 32, 0, 4, 4, 1, 0, 65, -1, 0, 65, -1, -64, 1, 0, 0],
	glyf: [1, 0, 0, 601, 703, 2, 1, 0x0001, 0x0101, 0, 297, 304, 0, 703, -703, 0],
	head: [1, ...zeros(5), 0x5f0f, 0x3cf5, 0, 1000, ...zeros(10), 601, 703, 0, 8, 2, 0, 0, 0],
	hhea: [1, 0, 800, -200, 0, 700, 0, 0, 601, 1, ...zeros(7), 2],
	hmtx: [700, 0, 700, 0],
	loca: [0, 0, 16, 0],
	maxp: [1, 0, 2, 3, 1, 0, 0, 2, ...zeros(8)],
	name: [0, 0, 6, 0],
};

export function outlineFont() {
	const pack = (words) => Buffer.from(Int16Array.from(words).buffer).swap16();
	const tables = Object.entries(TABLES);
	let end = 12 + 16 * tables.length;
	const directory = tables.flatMap(([tag, words]) => {
		const start = end;

		end += 2 * words.length;
		return [Buffer.from(tag), pack([0, 0, 0, start, 0, end - start])];
	});

	return Buffer.concat([
		pack([1, 0, tables.length, 128, 3, 0]),
		...directory,
		...Object.values(TABLES).map(pack),
	]);
}
