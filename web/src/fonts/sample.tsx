import { picture } from "../api/client";
import type { Font } from "../api/schema";
import { previewUrl } from "../playlists/surface";
import { strings } from "../strings";
import { LedView } from "../ui/led-view";

export const FONT_COLOR = "#ffb020";
const OUTLINE_ROWS = 24;
const MIN_ROWS = 4;

interface Props {
	font: Font;
	text: string;
	/** The board's width, in heights. */
	aspect: number;
	maxHeight?: number;
}

/** Text in a font, as a wall would draw it. */
export function Sample({ font, text, aspect, maxHeight = 0.2 }: Props) {
	const rows = Math.max(font.height ?? OUTLINE_ROWS, MIN_ROWS);
	const size = { width: (rows + 2) * aspect, height: rows + 2 };
	const item = {
		type: "text",
		text,
		font: font.name,
		size: rows,
		effect: "still",
		color: FONT_COLOR,
	};

	return (
		<div class="font-sample">
			<LedView
				size={size}
				label={strings.fonts.sampleOf(font.name)}
				maxHeight={maxHeight}
				stillOf={JSON.stringify([font, text])}
				load={() => picture("POST", previewUrl(size, { t_ms: 0 }), { items: [item] })}
			/>
		</div>
	);
}
