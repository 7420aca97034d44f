// Each type of item: its icon, what a new one holds, and the fields of its form.

import {
	Brush,
	Clock,
	Grid3x3,
	Image,
	LayoutDashboard,
	ListVideo,
	type LucideIcon,
	PaintBucket,
	Timer,
	Type,
} from "lucide-preact";
import * as fields from "../api/fields";
import type { ItemInput, TextItemInput } from "../api/schema";
import { strings } from "../strings";
import {
	amount,
	choice,
	color,
	Instant,
	Line,
	Lines,
	presets,
	resource,
	seconds,
	Toggle,
	timeZone,
} from "./controls";
import type { Rows } from "./form";
import { MediaPicker } from "./media-picker";
import type { Surface } from "./surface";

const words = strings.itemFields;
const { automatic, pixels, perSecond, choose } = strings.playlists.controls;
const DRAWING_MAX = { width: 128, height: 64 };

type Style = Pick<
	TextItemInput,
	"color" | "background" | "outline" | "font" | "size" | "align" | "valign"
>;

const timed = { duration_ms: { Control: seconds(fields.TextItem.duration_ms, automatic) } };

const style = {
	color: { Control: color(fields.TextItem.color.usual) },
	background: { Control: color("#000080", true) },
	font: { Control: resource("/fonts", "font", automatic), rare: true },
	size: {
		Control: amount(fields.TextItem.size, pixels, automatic),
		rare: true,
	},
	align: { Control: choice(fields.TextItem.align, words.align.options), rare: true },
	valign: { Control: choice(fields.TextItem.valign, words.valign.options), rare: true },
	outline: { Control: color("#000000", true), rare: true },
} satisfies Rows<Style>;

const digits = { Control: choice(fields.ClockItem.digits, words.digits.options), rare: true };

/** A copy of the board; for a large wall, one that a whole zoom makes fill it. */
function blankRows({ width, height }: Surface) {
	const zoom = Math.ceil(Math.max(width / DRAWING_MAX.width, height / DRAWING_MAX.height));
	const side = (dots: number) => Math.max(Math.floor(dots / zoom), 1);

	return Array<string>(side(height)).fill(".".repeat(side(width)));
}

export interface ItemType<T> {
	Icon: LucideIcon;
	fresh(surface: Surface): T;
	rows: Rows<T>;
}

export const itemTypes: { [T in ItemInput as T["type"]]: ItemType<T> } = {
	text: {
		Icon: Type,
		fresh: () => ({ type: "text", text: "" }),
		rows: {
			text: { Control: Lines, wide: true },
			effect: { Control: choice(fields.TextItem.effect, words.effect.options) },
			speed: {
				Control: amount(fields.TextItem.speed, perSecond),
				when: ({ effect }) => effect !== "still" && effect !== "blink",
			},
			...timed,
			...style,
			wrap: { Control: Toggle, rare: true },
			markup: { Control: Toggle, rare: true },
		},
	},
	media: {
		Icon: Image,
		fresh: () => ({ type: "media", media: "" }),
		rows: {
			media: { Control: MediaPicker, wide: true },
			fit: { Control: choice(fields.MediaItem.fit, words.fit.options) },
			...timed,
		},
	},
	clock: {
		Icon: Clock,
		fresh: () => ({
			type: "clock",
			format: fields.ClockItem.format.usual,
			locale: fields.ClockItem.locale.usual,
		}),
		rows: {
			format: { Control: presets(words.format.options, words.format.other), wide: true },
			locale: { Control: presets(words.locale.options, words.locale.other) },
			...timed,
			timezone: { Control: timeZone(words.timezone.usual, words.timezone.other), rare: true },
			calendar: { Control: choice(fields.ClockItem.calendar, words.calendar.options), rare: true },
			digits,
			...style,
		},
	},
	countdown: {
		Icon: Timer,
		fresh: () => ({ type: "countdown", duration_ms: 60_000 }),
		rows: {
			to: { Control: Instant, wide: true },
			format: {
				Control: presets(words.units.options, words.units.other),
				words: "units",
				wide: true,
			},
			done: { Control: Line },
			...timed,
			digits,
			...style,
		},
	},
	bitmap: {
		Icon: Brush,
		fresh: (surface) => ({ type: "bitmap", rows: blankRows(surface) }),
		rows: {
			...timed,
			zoom: {
				Control: amount(fields.BitmapItem.zoom, "×", automatic),
				rare: true,
			},
		},
	},
	color: {
		Icon: PaintBucket,
		fresh: () => ({ type: "color", color: "#004080" }),
		rows: { color: style.color, ...timed },
	},
	zones: {
		Icon: LayoutDashboard,
		fresh: ({ width }) => ({
			type: "zones",
			zones: [
				{ width: Math.ceil(width * 0.625), items: [] },
				{ x: Math.ceil(width * 0.625), items: [itemTypes.clock.fresh({ width, height: 1 })] },
			],
		}),
		rows: timed,
	},
	playlist: {
		Icon: ListVideo,
		fresh: () => ({ type: "playlist", playlist: "" }),
		rows: { playlist: { Control: resource("/playlists", "playlist", choose, "") }, ...timed },
	},
	pattern: {
		Icon: Grid3x3,
		fresh: () => ({ type: "pattern", pattern: "bars" }),
		rows: {
			pattern: { Control: choice(fields.PatternItem.pattern, words.pattern.options) },
			color: { ...style.color, when: ({ pattern }) => pattern !== "bars" },
			spacing: {
				Control: amount(fields.PatternItem.spacing, pixels),
				when: ({ pattern }) => pattern === "grid",
			},
			speed: {
				Control: amount(fields.PatternItem.speed, perSecond),
				when: ({ pattern }) => pattern === "walk",
			},
			...timed,
		},
	},
};
