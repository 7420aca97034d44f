import { isolate, number, quoted } from "./format";

export const common = {
	actions: "Actions",
	cancel: "Cancel",
	close: "Close",
	copied: "Copied.",
	copy: "Copy",
	create: "Create",
	delete: "Delete",
	deleteNamed: (name: string) => `Delete ${quoted(name)}`,
	editNamed: (name: string) => `Edit ${quoted(name)}`,
	forGood: "This cannot be undone.",
	leave: "Leave this page, and lose the changes that are not saved?",
	loading: "Loading…",
	more: "More",
	name: "Name",
	nameTaken: "Name is taken. Choose another.",
	noFile: "Choose a file first.",
	none: "None",
	percent: (value: number) => `${value}%`,
	roles: { viewer: "Viewer", editor: "Editor", admin: "Admin" },
	save: "Save",
	saved: "Saved.",
	wall: "Wall",
};

const span = (min: number, max: number) =>
	min ? `from ${number(min)} to ${number(max)}` : `at most ${number(max)}`;

const formats: Record<string, (label: string) => string> = {
	clock: (label) =>
		`${label} must be a pattern such as HH:mm or EEE d MMM, with any words in single quotes.`,
	color: (label) => `${label} must be a colour such as orange or #002040.`,
	countdown: (label) => `${label} must be made of d, H, m and s, with any words in single quotes.`,
	endpoint: (label) => `${label} must be a numeric address and a port, such as 0.0.0.0:4048.`,
	instant: (label) => `${label} must be a date and a time.`,
	locale: (label) => `${label} must be a language tag such as en-GB, th or fa.`,
	markup: (label) =>
		`${label} has a tag that cannot be read. Use <color=red>…</color>, and write &lt; for a <.`,
	moment: (label) => `${label} must be a date that exists.`,
	network: (label) =>
		`${label} must be addresses such as 192.168.1.20, or ranges such as 10.0.0.0/8.`,
	timezone: (label) => `${label} must be the name of a time zone, such as Asia/Bangkok.`,
};

export const errors = {
	unreachable: "The server does not answer. Check that it is running, then try again.",
	status: (status: number) => `The server answered with status ${status}. Try again.`,
	/** Each follows a refusal's code. */
	field: {
		missing: (label: string) => `${label} must be given.`,
		anyOf: (place: string, labels: string[]) =>
			`${place} needs ${labels.map(quoted).join(" or ")}.`,
		wrong: (label: string) => `${label} cannot take this value.`,
		range: (label: string, min: string, max: string) => `${label} must be from ${min} to ${max}.`,
		wholeRange: (label: string, min: string, max: string) =>
			`${label} must be a whole number from ${min} to ${max}.`,
		length: (label: string, min: number, max: number) =>
			`${label} must have ${span(min, max)} characters.`,
		count: (label: string, min: number, max: number) =>
			`${label} must have ${span(min, max)} entries.`,
		choice: (label: string) => `${label} must be one of those offered.`,
		name: (label: string) =>
			`${label} cannot be only dots, have a slash, or start or end with a space.`,
		unknown: (label: string) => `${label} names something that does not exist. Choose another.`,
		duplicate: (label: string) => `${label} is the same as another’s. Give each its own.`,
		offCanvas: (width: number, height: number) =>
			`It overhangs the wall, which is ${width} × ${height}. Move it, or make it smaller.`,
		formats,
	},
};

export const shell = {
	product: "Lampwall",
	title: (page: string) => `${isolate(page)} · Lampwall`,
	menu: "Menu",
	skip: "Skip the menu",
	signOut: "Sign out",
	lost: "Connection lost.",
	retrying: "This page keeps trying, and carries on when the server answers.",
	affected([first, ...rest]: { kind: string; name: string }[]) {
		const subject = `The ${first?.kind} ${quoted(first?.name ?? "")}`;

		return rest.length
			? `${subject} and ${rest.length} more need attention.`
			: `${subject} needs attention.`;
	},
};

export const signIn = {
	title: "Sign in",
	way: "Sign in with",
	ways: { password: "Name and password", token: "Token" },
	name: "User name",
	password: "Password",
	firstTime: "No users yet? Choose Token, and sign in with the one in admin.token.",
	token: "Access token",
	tokenHint: "It is in the file admin.token, in the server’s data directory.",
	submit: "Sign in",
	ended: "Your session has ended. Sign in again.",
};
