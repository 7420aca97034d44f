import { bytes, count, duration, number, quoted } from "./format";

const panelOf = (wall: string, panel: number) => `panel ${panel} of ${quoted(wall)}`;
const ms = (value: number) => `${number(value, 2)} ms`;

export const health = {
	title: "Health",
	empty: {
		title: "No node has joined yet",
		body: "A node is the computer behind a board. Once one has joined, you can see here how it is doing.",
		action: "Connect a board",
	},
	allWell: "All is well. Nothing needs your attention.",
	attention: "Needs attention",
	showAll: (more: number) => `Show ${number(more)} more like this`,
	showFewer: "Show fewer",
	useSpare: (node: string) => `Use ${quoted(node)}`,
	openWall: "Open the wall",
	warnings: {
		offline: (node: string, wall: string, panel: number) => ({
			what: `${quoted(node)} is offline, so ${panelOf(wall, panel)} gets no new pictures.`,
			remedy: "Check its power and network, and that lampwall-node is running. Or use a spare.",
		}),
		revoked: (node: string, wall: string, panel: number) => ({
			what: `${quoted(node)} is revoked, so ${panelOf(wall, panel)} gets no pictures.`,
			remedy: "Connect a new node under the same name, or use a spare.",
		}),
		spareOffline: (node: string) => ({
			what: `The spare ${quoted(node)} is offline.`,
			remedy: "Switch it on, or have an admin forget it if it is gone for good.",
		}),
		awaited: (node: string, wall: string, panel: number) => ({
			what: `${quoted(node)} is to show ${panelOf(wall, panel)}, but has not joined.`,
			remedy: "Start a node of exactly that name, or choose another for the panel.",
		}),
		vacant: (wall: string, panel: number) => ({
			what: `No node shows ${panelOf(wall, panel)}.`,
			remedy: "Choose a node for it, or remove the panel.",
		}),
		own: (node: string, warning: string) => ({
			what: `${quoted(node)} reports a fault.`,
			remedy: warning,
		}),
		late: (node: string, frames: number) => ({
			what: `${quoted(node)} showed ${count(frames, "frame")} late in the last minute.`,
			remedy:
				"Use a cable in place of Wi-Fi, lower the wall’s frames a second, or start the server with a higher --lead-ms.",
		}),
		clock: (node: string, errorMs: number) => ({
			what: `The clock of ${quoted(node)} may be out by ${ms(errorMs)}, so moving pictures can tear at its edges.`,
			remedy: "Its network is slow or busy. Use a cable in place of Wi-Fi.",
		}),
		size: (node: string, board: string, panel: string, sideways: boolean) => ({
			what: `The board of ${quoted(node)} is ${board}, but is sent ${panel}, so the picture is scaled.`,
			remedy: sideways
				? "If the board stands on end, turn its panel and swap the panel’s width and height."
				: "Unless you meant that, correct the panel’s size or the node’s --board.",
		}),
	},
	nodes: "Nodes",
	plots: (spanMs: number) =>
		`The plots cover up to ${duration(spanMs)}, while the dashboard is open. Over about 30 nodes are measured in turn.`,
	find: "Find a node or wall",
	filter: "Show",
	filters: { all: "All", troubled: "With warnings" },
	noMatch: "No node matches.",
	range: (first: number, last: number, all: number) => `${first}–${last} of ${all}`,
	previous: "Previous",
	next: "Next",
	states: { good: "Online", warn: "Warning", bad: "Offline", revoked: "Revoked" },
	place: (panel: number) => `panel ${panel}`,
	spare: "Spare",
	unknown: "–",
	metrics: {
		refreshHz: { title: "Refresh rate", show: (hz: number) => `${number(hz)} Hz` },
		clockErrorMs: { title: "Clock error", show: ms },
		late: { title: "Late frames", show: (frames: number) => `${number(frames)} a minute` },
		bytesPerS: { title: "Bandwidth", show: (rate: number) => `${bytes(rate)}/s` },
	},
	latePerSecond: (frames: number) => `${number(frames)} a second`,
	plotRange: (low: string, high: string) => `Between ${low} and ${high}`,
	details: {
		open: (node: string) => `About ${quoted(node)}`,
		board: "Board",
		port: "Wired through",
		address: "Address",
		software: "Version",
		roundTrip: "Round trip",
		shown: "Frames shown",
		late: "Frames late",
		dropped: "Frames dropped",
		sent: "Data sent",
		ms,
	},
	revoke: {
		action: "Revoke",
		title: (node: string) => `Revoke ${quoted(node)}`,
		effect: "Use this for a node that is stolen or retired. It goes dark, and cannot join again.",
		inUse: (wall: string, panel: number) =>
			`A new node of the same name takes over ${panelOf(wall, panel)}.`,
		key: "The join key is replaced too. Other nodes carry on.",
	},
	forget: {
		action: "Forget",
		title: (node: string) => `Forget ${quoted(node)}`,
		effect: "It leaves this list, and its name is free for other hardware.",
		inUse: (wall: string, panel: number) => `That leaves ${panelOf(wall, panel)} without a node.`,
		running: "It is still running, and will join again unless you stop it first.",
	},
};
