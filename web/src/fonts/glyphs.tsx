import { useState } from "preact/hooks";
import { path, query } from "../api/client";
import type { GlyphPage } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { TextField } from "../ui/fields";
import { Section } from "../ui/page";
import { Loaded } from "../ui/states";
import { useAction } from "../ui/use-action";
import { characterOf, codeName, readCode } from "./code";
import { type Drawn, findGlyph, GlyphDialog, glyphName } from "./glyph-dialog";

const PAGE = 192;
const words = strings.fonts.glyphs;

function Dots({ rows }: { rows: string[] }) {
	// A line of no length, with round ends, is a dot.
	const dots = rows.flatMap((row, y) =>
		[...row].map((dot, x) => (dot === "#" ? `M${x} ${y}h0` : "")),
	);

	return (
		<svg viewBox={`-0.5 -0.5 ${rows[0]?.length || 1} ${rows.length}`} aria-hidden="true">
			<path d={dots.join("")} />
		</svg>
	);
}

interface Props {
	font: string;
	height: number;
	editable: boolean;
}

export function Glyphs({ font, height, editable }: Props) {
	const url = path`/fonts/${font}/glyphs`;
	// The code at which each page so far began.
	const [starts, setStarts] = useState([0]);
	const page = useFetch<GlyphPage>(
		url + query({ from: codeName(starts.at(-1) ?? 0), limit: PAGE }),
		{
			kinds: ["font"],
			keep: true,
		},
	);
	const next = page.value?.next;
	const [typed, setTyped] = useState("");
	const [open, setOpen] = useState<Drawn>();
	const { run, error } = useAction();

	async function seek() {
		const point = readCode(typed);

		if (point === undefined) throw new Error(words.notOne);
		if (!editable) return setStarts([0, point]);

		const code = codeName(point);

		setOpen(
			(await findGlyph(font, code)) ?? {
				code,
				rows: Array(height).fill(".".repeat(Math.ceil(height * 0.6))),
			},
		);
	}

	return (
		<Section title={words.title} about={editable ? words.about : undefined}>
			<form
				class="glyph-search"
				onSubmit={(event) => {
					event.preventDefault();
					run(seek);
				}}
			>
				<TextField
					label={words.character}
					hint={words.characterHint}
					error={error?.message}
					value={typed}
					onChange={setTyped}
				/>
				<button type="submit">{editable ? words.draw : words.find}</button>
			</form>
			<Loaded from={page}>
				{({ items }) => (
					<div class="glyph-grid">
						{items.map((glyph) => (
							<button
								key={glyph.code}
								type="button"
								title={glyph.code}
								aria-label={glyphName(glyph.code)}
								disabled={!editable}
								onClick={() => setOpen(glyph)}
							>
								<Dots rows={glyph.rows} />
								<bdi>{characterOf(glyph.code).trim() || glyph.code}</bdi>
							</button>
						))}
						{items.length === 0 && <p class="note">{words.none}</p>}
					</div>
				)}
			</Loaded>
			{(starts.length > 1 || next != null) && (
				<div class="row">
					<button
						type="button"
						disabled={starts.length === 1}
						onClick={() => setStarts(starts.slice(0, -1))}
					>
						{words.previous}
					</button>
					<button
						type="button"
						disabled={next == null}
						onClick={() => setStarts([...starts, (next ?? 0) + 1])}
					>
						{words.next}
					</button>
				</div>
			)}
			{open && <GlyphDialog font={font} glyph={open} onClose={() => setOpen(undefined)} />}
		</Section>
	);
}
