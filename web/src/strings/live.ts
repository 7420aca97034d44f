import { count, duration, isolate, quoted } from "./format";

export const live = {
	title: "Live",
	empty: {
		title: "Make your first wall",
		body: "A wall joins LED boards into one display. Once there is one, you can watch and control it here.",
		action: "Set up a wall",
	},
	summary: (width: number, height: number, panels: number, fps: number) =>
		`${width}×${height} · ${count(panels, "panel")} · ${fps} fps`,
	online: (online: number, all: number) => `${online} of ${all} online`,
	panelStates: { offline: "Offline", vacant: "No node" },
	source: "View",
	sources: { snapshot: "Boards", canvas: "Canvas" },
	pictures: {
		snapshot: "The light that the boards give",
		canvas: "The canvas that the server draws",
	},
	now: {
		title: "Now",
		why: "Why",
		next: "Next",
		nothing: "Nothing is playing.",
		off: "Switched off",
		place: (index: number, playlist: string) => `Item ${index + 1} of ${quoted(playlist)}`,
		reasons: {
			alert: "A message interrupts the show.",
			input: "Another program is drawing on the wall.",
			blackout: "Blackout is on.",
			frozen: "The picture is frozen.",
			default: "No schedule is in force, so the default playlist plays.",
			dark: "No schedule is in force, and there is no default playlist.",
		},
		scheduled: (name: string) => `The schedule ${quoted(name)} is in force.`,
		beats: (names: string[]) => `It wins over ${names.map(quoted).join(", ")}.`,
		dimmed: (name: string, percent: number) =>
			`${quoted(name)} sets the brightness to ${percent}%.`,
		noChange: "No change is scheduled.",
		from: (time: string) => `From ${time}`,
	},
	brightness: "Brightness",
	overruled: "A schedule sets it at present.",
	freeze: "Freeze",
	blackout: "Blackout",
	defaultPlaylist: "Default playlist",
	message: {
		label: "Message",
		placeholder: "Type a message",
		length: "Show for",
		untilDismissed: "Until dismissed",
		submit: "Show now",
		list: "Messages on this wall",
		states: { showing: "Showing", waiting: "Waiting" },
		left: (ms: number) => `${duration(Math.ceil(ms / 1000) * 1000)} left`,
		dismiss: "Dismiss",
		dismissNamed: (text: string) => `Dismiss ${isolate(text)}`,
	},
};
