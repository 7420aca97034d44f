import type { Media } from "../api/schema";
import { bytes, duration, quoted } from "./format";

export const uploads = {
	choose: "Choose a file",
	chooseMany: "Choose files",
	list: "Uploads",
	waiting: "Waiting…",
	progress: "Sent so far",
	sent: (fraction: number, size: number) => `${bytes(fraction * size)} of ${bytes(size)}`,
	checking: "Checking the file…",
	done: (name: string) => `${quoted(name)} is uploaded.`,
	stop: "A file is still being uploaded here. Go on, and cancel it?",
	stopped: (name: string) => `The upload of ${quoted(name)} was cancelled.`,
	namesake: "This name is taken. Replacing changes every playlist that uses it.",
	replace: "Replace",
	keepBoth: "Keep both",
	retry: "Try again",
	cancel: (name: string) => `Cancel ${quoted(name)}`,
	dismiss: (name: string) => `Dismiss ${quoted(name)}`,
	download: (name: string) => `Download ${quoted(name)}`,
};

export const media = {
	title: "Media",
	drop: "Drop pictures and videos here",
	formats: "PNG, JPEG, GIF, WebP, BMP, MP4, MOV, MKV, WebM or AVI",
	empty: {
		title: "No pictures or videos yet",
		body: "Upload a logo, a photo or a clip. Then add it to a playlist to show it on a wall.",
	},
	summary: (file: Media) =>
		[
			`${file.width}×${file.height}`,
			...(file.duration_ms ? [duration(file.duration_ms)] : []),
			bytes(file.bytes),
		]
			.map((fact) => fact.replaceAll(" ", "\u00a0"))
			.join(" · "),
};
