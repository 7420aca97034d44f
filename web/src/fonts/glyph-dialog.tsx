import { useEffect, useRef, useState } from "preact/hooks";
import { call, path, query, request } from "../api/client";
import * as fields from "../api/fields";
import type { GlyphInput, GlyphPage } from "../api/schema";
import { PixelEditor } from "../pixels/editor";
import { fromRows, toRows } from "../pixels/grid";
import { strings } from "../strings";
import { DeleteButton, FormDialog } from "../ui/dialog";
import { NumberField } from "../ui/fields";
import { useUnsaved } from "../ui/router";
import { useForm } from "../ui/use-form";
import { characterOf } from "./code";
import { FONT_COLOR } from "./sample";

const MAX_SIDE = fields.Font.height.range.max;
const words = strings.fonts.glyphs;

/** One that the font does not have yet has no `advance`. */
export type Drawn = GlyphInput & { code: string };

export const glyphName = (code: string) => words.named(characterOf(code), code);

export async function findGlyph(font: string, code: string) {
	const url = path`/fonts/${font}/glyphs` + query({ from: code, to: code });

	return (await call<GlyphPage>("GET", url)).items[0];
}

export function GlyphDialog({
	font,
	glyph,
	onClose,
}: {
	font: string;
	glyph: Drawn;
	onClose(): void;
}) {
	const url = path`/fonts/${font}/glyphs/${glyph.code}`;
	const [rows, setRows] = useState(glyph.rows);
	const form = useForm({
		left: (glyph.left ?? null) as number | null,
		advance: glyph.advance ?? null,
	});
	const { left, advance } = form.values;
	const dirty = rows !== glyph.rows;
	const seen = useRef(glyph.advance === undefined ? undefined : JSON.stringify(glyph));

	/** The tag is the whole font's, so it is taken late: a change to another glyph is no clash. */
	async function save() {
		const etag = (await request("GET", path`/fonts/${font}`)).headers.get("ETag");
		const stored = JSON.stringify(await findGlyph(font, glyph.code));

		if (stored !== seen.current) {
			seen.current = stored;
			throw new Error(words.clash);
		}
		await request(
			"PUT",
			url,
			{ rows, left: left ?? undefined, advance: advance ?? undefined },
			{ etag },
		);
	}

	function redraw(drawn: string[]) {
		const wider = (drawn[0]?.length ?? 0) - (rows[0]?.length ?? 0);

		// The gap after it stays as it was. A mark, which takes no room, still takes none.
		if (wider && advance) form.change({ advance: Math.max(advance + wider, 1) });
		setRows(drawn);
	}

	useUnsaved(dirty);
	// A slip onto Escape must not cost the drawing.
	useEffect(() => {
		const ask = (event: Event) => {
			const ours = (event.target as Element).querySelector(".pixel-editor");

			if (dirty && ours && !confirm(words.discard)) event.preventDefault();
		};

		addEventListener("cancel", ask, true);
		return () => removeEventListener("cancel", ask, true);
	}, [dirty]);

	return (
		<FormDialog
			title={words.edit(glyphName(glyph.code))}
			wide
			action={strings.common.save}
			form={form}
			extra={
				glyph.advance !== undefined && (
					<DeleteButton
						name={glyphName(glyph.code)}
						onDelete={() => request("DELETE", url).then(onClose)}
					/>
				)
			}
			onSubmit={save}
			onClose={onClose}
		>
			<PixelEditor
				glyphColor={FONT_COLOR}
				maxSide={MAX_SIDE}
				initial={() => fromRows(glyph.rows, { "#": FONT_COLOR })}
				onChange={(grid) => redraw(toRows(grid).rows)}
			/>
			<div class="fields">
				<NumberField {...form.bind("left")} label={words.left} placeholder="0" />
				<NumberField
					{...form.bind("advance")}
					label={words.advance}
					min={0}
					placeholder={words.automatic}
				/>
			</div>
		</FormDialog>
	);
}
