// Every word that the dashboard shows. A translation is another object of this shape.

const count = (n: number, one: string, many: string) => `${n} ${n === 1 ? one : many}`;

export const strings = {
	product: "Lampwall",
	signOut: "Sign out",
	errors: {
		unreachable: "The server does not answer. Check that it is running, then try again.",
		badToken: "The server does not know that token. Copy all of admin.token and try again.",
		status: (status: number) => `The server answered with status ${status}. Try again.`,
	},
	signIn: {
		title: "Sign in",
		token: "Access token",
		hint: "It is in the file admin.token, in the server’s data directory.",
		submit: "Sign in",
	},
	live: {
		title: "Live",
		loading: "Loading…",
		lost: "Connection lost.",
		retrying: "This page keeps trying, and carries on when the server answers.",
		empty: {
			title: "Make your first wall",
			body: "A wall joins boards into one display. This makes one of two 64×32 boards, on nodes named a and b. Run it in the server’s data directory, and the wall appears here.",
		},
	},
	wall: {
		summary: (width: number, height: number, panels: number, fps: number) =>
			`${width}×${height} · ${count(panels, "panel", "panels")} · ${fps} fps`,
		source: "View",
		sources: { snapshot: "Boards", canvas: "Canvas" },
		pictures: {
			snapshot: "The light that the boards give",
			canvas: "The canvas that the server draws",
		},
		brightness: "Brightness",
		percent: (value: number) => `${value}%`,
		freeze: "Freeze",
	},
	now: {
		playing: "Playing",
		frozen: "Frozen",
		dark: "Nothing is playing. Send a message to light the wall.",
		place: (index: number, playlist: string) => `Item ${index + 1} of \u2068${playlist}\u2069`,
	},
	message: {
		label: "Message",
		placeholder: "Type a message",
		hint: "Replaces the first text in this wall’s playlist.",
		submit: "Show now",
		shown: "Saved, and on the wall.",
		held: "Saved. The wall is frozen; switch Freeze off to see it.",
	},
	panels: {
		title: "Panels",
		online: (online: number, all: number) => `${online} of ${all} online`,
		states: { online: "Online", offline: "Offline", vacant: "No node" },
	},
};
