import { isolate, quoted } from "./format";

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
	nameTaken: "is taken. Choose another.",
	noFile: "Choose a file first.",
	none: "None",
	percent: (value: number) => `${value}%`,
	roles: { viewer: "Viewer", editor: "Editor", admin: "Admin" },
	save: "Save",
	saved: "Saved.",
	wall: "Wall",
};

export const errors = {
	unreachable: "The server does not answer. Check that it is running, then try again.",
	status: (status: number) => `The server answered with status ${status}. Try again.`,
	range: (label: string, value: string, whole: boolean, min: string, max: string) =>
		`${label} is ${value}. Use a ${whole ? "whole " : ""}number from ${min} to ${max}.`,
	timeRange: (label: string, value: string, min: string, max: string) =>
		`${label} is ${value}. Use a time from ${min} to ${max}.`,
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
