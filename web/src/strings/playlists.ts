import type { Failure } from "../api/schema";
import { count, dateTime, duration, isolate, number, quoted, zoneName } from "./format";

const TITLES_NAMED = 5;
const TITLE_LENGTH = 40;

const charsets: Record<string, string> = {
	"": "Find out by itself",
	"utf-8": "Unicode (UTF-8)",
	"windows-874": "Thai (Windows-874)",
	"windows-1256": "Persian or Arabic (Windows-1256)",
	"windows-1252": "Western European (Windows-1252)",
	"windows-1250": "Central European (Windows-1250)",
	"windows-1251": "Cyrillic (Windows-1251)",
	"windows-1253": "Greek (Windows-1253)",
	"windows-1254": "Turkish (Windows-1254)",
	"windows-1255": "Hebrew (Windows-1255)",
	gb18030: "Simplified Chinese (GB18030)",
	big5: "Traditional Chinese (Big5)",
	shift_jis: "Japanese (Shift JIS)",
	"euc-kr": "Korean (EUC-KR)",
};
const charsetName = (name: string) => charsets[name.toLowerCase()] ?? name;
const brief = (title: string) =>
	quoted(title.length > TITLE_LENGTH ? `${title.slice(0, TITLE_LENGTH)}…` : title);

export const playlists = {
	title: "Playlists",
	empty: {
		title: "Make your first playlist",
		body: "A playlist is what a wall shows: messages, pictures, videos and clocks, one after another.",
	},
	create: "New playlist",
	duplicate: (name: string) => `Duplicate ${quoted(name)}`,
	copyName: (name: string) => `${name} copy`,
	summary: (items: number, shuffled: boolean) =>
		`${count(items, "item")}${shuffled ? " · shuffled" : ""}`,
	settings: "Settings",
	saved: "All changes are saved.",
	unsaved: "Not saved yet.",
	revert: "Discard changes",
	confirmRevert: "Lose the changes that are not saved?",
	place: (steps: { zone: boolean; number: number }[]) =>
		steps.map((step, i) => `${step.zone ? "zone" : i ? "item" : "Item"} ${step.number}`).join(", "),
	problem: (place: string, field: string) => [place, field].filter(Boolean).join(": "),
	controls: {
		automatic: "Automatic",
		choose: "Choose…",
		chooseFile: "Choose a file, or upload one.",
		other: "Other…",
		seconds: "s",
		pixels: "px",
		perSecond: "px/s",
		colorOf: (what: string) => `${what} colour`,
		inZone: (zone: string, hint = "") => `In the time of ${zoneName(zone)}. ${hint}`,
	},
	items: {
		none: "Nothing plays here yet. Add an item below.",
		add: "Add an item",
		addToZone: "Add an item to this zone",
		summary: (type: string | null, ms?: number | null) =>
			[type, ms ? duration(ms) : "Automatic length"].filter(Boolean).join(" · "),
		faulty: "Check",
		move: (n: number) => `Move item ${n}: drag, or press the up and down arrows`,
		moved: (n: number, of: number) => `Moved to place ${n} of ${of}.`,
		duplicate: (n: number) => `Duplicate item ${n}`,
		remove: (n: number) => `Remove item ${n}`,
		showMore: (left: number) => `Show more (${number(left)} left)`,
	},
	zones: {
		name: (n: number) => `Zone ${n}`,
		box: (n: number) => `Place zone ${n}`,
		which: "Zone to edit",
		help: "Each zone plays its own items. Drag one to move it, or its corner to resize it. Arrow keys move it too, and resize with Shift.",
		add: "Add zone",
		remove: "Remove this zone",
		raise: "Bring forward",
		lower: "Send backward",
		toEdge: "To edge",
	},
	preview: {
		title: "Preview",
		picture: "The playlist as the wall would show it",
		play: "Play",
		pause: "Pause",
		restart: "Start again",
		scope: "What to preview",
		scopes: { item: "This item", all: "All items" },
		wall: "Preview on",
		noWall: (width: number, height: number) =>
			`There is no wall yet, so the preview is ${width}×${height}.`,
		makeWall: "Set up a wall",
	},
	clash: {
		changed: "Someone else has changed this playlist.",
		deleted: "Someone else has deleted this playlist.",
		kept: "Your version is still here, and is not saved.",
		theirs: (titles: string[]) =>
			`Theirs has ${count(titles.length, "item")}${titles.length ? ": " : ""}${titles.slice(0, TITLES_NAMED).map(brief).join(", ")}${titles.length > TITLES_NAMED ? "…" : "."}`,
		overwrite: "Save mine over theirs",
		restore: "Save it again",
		discard: "Discard mine",
		copy: "Save mine as a copy",
	},
	failures: {
		title: "Some items could not be shown",
		badge: (n: number) => `${number(n)} failing`,
		line: (place: string, { detail, skipped, last }: Failure) =>
			`${place}: ${isolate(detail)} ${skipped ? "It is being skipped." : `It last failed on ${dateTime(last)}.`}`,
	},
	import: {
		title: "Import messages",
		drop: "Drop a text or CSV file here",
		formats:
			"One message a line, or a table with a “text” column. It may also have “colour”, “effect”, “speed” and “seconds”.",
		noFile: "Choose a file first.",
		into: "Playlist",
		intoNew: "A new playlist gets this name. Type an existing one’s to add to it.",
		intoOld: "The messages go at the end of this playlist.",
		charset: "Encoding",
		charsets,
		submit: "Import",
		done: (n: number, name: string) => `${count(n, "message")} went into ${quoted(name)}.`,
		read: (charset: string) => `The file’s encoding is ${charsetName(charset)}.`,
		guessed: (charset: string) =>
			`The file does not say its encoding, so ${charsetName(charset)} was guessed. If the letters look wrong, undo and choose another.`,
		ignored: (columns: string[]) =>
			`These columns were left out: ${columns.map(quoted).join(", ")}.`,
		titled: (line: number) => `What is above line ${line} was taken for a title.`,
		undo: "Undo import",
		open: "Open playlist",
	},
	variables: {
		title: "Variables",
		about:
			"Write {{queue}} in a text, and the wall shows the value of “queue” the moment that it changes.",
		create: "New variable",
		value: "Value",
		expires: "Expires",
		never: "Never",
		after: (time: string) => `In ${time}`,
		expired: "Expired",
		deleting: "Texts that use it will show their fallback, or nothing, in its place.",
	},
};
