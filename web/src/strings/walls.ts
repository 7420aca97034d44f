import { count, duration, isolate, number, quoted } from "./format";

const size = ({ width, height }: { width: number; height: number }) => `${width}×${height}`;
const amps = (value: number) => `${number(value, value < 10 ? 2 : 1)} A`;

export const walls = {
	title: "Walls",
	size,
	pixels: "px",
	panel: (number: number) => `Panel ${number}`,
	summary: (wall: { width: number; height: number }, panels: number) =>
		`${size(wall)} · ${count(panels, "panel")}`,
	empty: {
		title: "Set up your first wall",
		body: "A wall joins LED boards into one display. Say how many you have, across and down. You can connect them before or after.",
		forViewers: "There are no walls yet. An editor or an admin can set one up.",
	},
	deleting: "Its layout and calibration are lost, and its nodes become spares.",
	changedMeanwhile: "Someone changed this wall a moment ago. Look it over, then save again.",
	states: {
		online: "Online",
		offline: "Offline",
		revoked: "Revoked",
		awaited: "Not joined yet",
		vacant: "No node",
	},
	grid: {
		create: "New wall",
		redo: "Lay out as a grid",
		apply: "Replace the layout",
		taken: "There is a wall of this name already. Choose another.",
		badName: "Use a name such as “Shop window”, without a slash.",
		columns: "Boards across",
		rows: "Boards down",
		board: "Size of each board",
		offered: (board: string, nodes: number) => `${board} (${count(nodes, "node")})`,
		otherSize: "Another size",
		width: "Board width",
		height: "Board height",
		gapX: "Gap between columns",
		gapY: "Gap between rows",
		gapHint: "If frames part the boards, give the number of LEDs that would fit in the gap.",
		result: (canvas: string, assigned: number, panels: number) =>
			`The picture is ${canvas}. ${
				assigned === 0
					? "No node of this size is free, so choose them later."
					: assigned < panels
						? `${assigned} of ${panels} panels get a node now; choose the rest later.`
						: "Every panel gets a node, from the top left."
			}`,
	},
	layout: {
		title: "Layout",
		about: "Where each board hangs, seen from the front.",
		mode: "The boards show",
		modes: { tiled: "One picture", clone: "A copy each" },
		help: "Drag a panel, and it snaps to its neighbours. Keys: arrows move it, Shift and an arrow jump to the next edge, R turns it, and Page Down picks the next.",
		cloneHelp:
			"Every board shows the whole picture, so their places do not matter and Identify cannot tell them apart.",
		describe: (number: number, x: number, y: number) => `Panel ${number}, at ${x}, ${y}`,
		selected: "Selected",
		add: "Add a panel",
		turn: "Turn",
		remove: "Remove",
		x: "From the left",
		y: "From the top",
		width: "Width",
		height: "Height",
		flipX: "Mirror left to right",
		flipY: "Mirror top to bottom",
		canvasWidth: "Picture width",
		canvasHeight: "Picture height",
		canvasHint: "Left empty, it fits the panels.",
		canvas: (canvas: string) => `The picture is ${canvas}.`,
		overlap: (a: number, b: number) =>
			`Panels ${a} and ${b} overlap, so they show some of the same pixels.`,
		outside: (number: number) =>
			`Panel ${number} reaches outside the picture. Move it in, or clear the picture’s size under More.`,
		save: "Save layout",
		discard: "Discard changes",
		conflict:
			"Someone else has changed this layout since you began. Discard your changes to see theirs, or save yours over it.",
		overwrite: "Save mine anyway",
	},
	panels: {
		title: "Panels",
		about: "A panel is a part of the picture. A node is the computer that shows it on a board.",
		number: "Panel",
		node: "Node",
		state: "State",
		origin: "Origin (x, y)",
		size: "Size",
		turn: "Picture",
		upright: "Upright",
		turned: (degrees: number) => `Turned ${degrees}°`,
		mirroredX: "mirrored left to right",
		mirroredY: "mirrored top to bottom",
	},
	assign: {
		choose: "Choose a node",
		title: (panel: number) => `Node for panel ${panel}`,
		button: (node: string, panel: number) => `${isolate(node)}: choose for panel ${panel}`,
		spare: "Spare",
		noSpares: "No node is spare. Connect another, and it appears here by itself.",
		swap: (panel: number) => `Swap with panel ${panel}`,
		clear: "Leave it without a node",
		done: (node: string, panel: number) => `${quoted(node)} now shows panel ${panel}.`,
	},
	pictures: {
		names: { identify: "Identify", white: "Show white", grey: "Show grey" },
		showing: {
			identify:
				"Each board shows its number, with a red corner at the top left. If one is out of place, swap its node under Panels.",
			white: "The wall shows white.",
			grey: "The wall shows grey.",
		},
		waiting: "The test picture is waiting behind a more urgent message.",
		limit: (ms: number) => `The show returns by itself within ${duration(ms)}.`,
		stop: "Back to the show",
	},
	calibration: {
		title: "Match the boards",
		about:
			"Show white, then turn down the boards that are brighter or tinted. Changes act at once.",
		panel: "Board to adjust",
		option: (panel: number, node: string | null) =>
			`Panel ${panel}${node ? ` · ${isolate(node)}` : ""}`,
		brightness: "Brightness",
		gamma: "Gamma",
		gammaHint: "Higher darkens the greys.",
		gains: { r: "Red", g: "Green", b: "Blue" },
		reset: "Reset this board",
		fullWhite: "Current at full white",
		fullWhiteHint: "Measure it for a truer budget. Left empty, it is a round figure for the board.",
	},
	settings: {
		title: "Settings",
		timezone: "Time zone",
		timezoneHint: "Schedules and clocks follow it.",
		fps: "Frames a second",
		latitude: "Latitude",
		longitude: "Longitude",
		north: "° north",
		east: "° east",
		placeHint: "For schedules that follow sunrise and sunset.",
		signHint: "South and west are negative.",
		budget: "Current budget",
		amps: "A",
		noBudget: "No limit",
		budgetHint: "A picture that would draw more is dimmed. This does not replace a fuse.",
		estimate: (now: number) => `The LEDs draw about ${amps(now)} now.`,
		dimmed: (wanted: number, share: number) =>
			`They are dimmed to ${number(share * 100)}%, from ${amps(wanted)}.`,
		onLost: "If the server is lost",
		onLostHint: "The boards do this within three seconds, until it is back.",
		fallbacks: { hold: "Keep the last picture", dark: "Go dark", standby: "Play a standby loop" },
		standby: {
			playlist: "Standby playlist",
			choose: "Choose a playlist",
			hint: "Each node stores up to two minutes of it. Clocks and live values are left out.",
			stored: (ready: number, all: number) =>
				`The standby loop is ready on ${number(ready)} of ${count(all, "node")}.`,
			cut: (ms: number) => `Only the first ${duration(ms)} of the playlist fits.`,
		},
		save: "Save settings",
	},
	nodes: {
		title: "Connect a board",
		about:
			"Each board needs a node: a small computer, such as a Raspberry Pi, that runs lampwall-node.",
		spares: "Spare nodes",
		noSpares: "None at present. A new node appears here by itself, and its board shows its name.",
		adminsOnly: "An admin can see the command that connects a new node.",
		name: "Node name",
		board: "Board",
		boardHint: "Its kind, width and height.",
		port: "Wired through",
		portHint: "On a Raspberry Pi, rpi or rpi,wiring=adafruit-hat. For a simulated board, sim.",
		host: "Server address",
		hostHint: "As other machines know it.",
		needHost:
			"Type the address by which other machines reach this server, such as 192.168.1.20, to get the command.",
		loopback: (port: string) =>
			`The server takes nodes from its own machine only, so this command works only there. For other machines, restart the server with --link tcp://0.0.0.0:${port}.`,
		run: "Run this on the node. It holds the join key, so keep it private.",
		rotate: {
			title: "Replace the join key",
			action: "Replace",
			effect:
				"Do this if the key has been seen by someone who should not have it. Commands that you copied earlier will no longer connect a new node. Nodes that have joined carry on.",
			done: "The join key has been replaced.",
		},
	},
};
