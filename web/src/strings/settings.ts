import { count, dateTime, number, quoted } from "./format";

const accounts = {
	title: "Users and tokens",
	role: "Role",
	roleHints: {
		viewer: "Can look at everything but these settings, and change nothing.",
		editor: "Can also change walls, playlists, schedules and media.",
		admin: "Can also manage users, tokens, live inputs and backups.",
	},
	created: "Created",
	password: "Password",
	newPassword: "New password",
	passwordHint: "At least 8 characters.",
	keepPassword: "Leave it empty to keep the present one.",
	users: {
		title: "Users",
		about: "People, who sign in with a name and a password.",
		empty: "There are no users yet. Add one for yourself, and you can put the admin token away.",
		add: "Add a user",
		warning: "They are signed out at once.",
	},
	tokens: {
		title: "Tokens",
		about:
			"Programs, such as a till or a script. Give each its own, so that you can revoke it alone.",
		empty: "There are no tokens yet, besides the one in admin.token.",
		add: "Add a token",
		warning: "Programs that use it stop working at once.",
	},
	secret: {
		title: (name: string) => `The token for ${quoted(name)}`,
		body: "Copy it now. The server does not keep it, and cannot show it again.",
		done: "Done",
	},
};

const password = {
	title: "Your password",
	about: "Changing it signs you out everywhere else.",
	old: "Present password",
	submit: "Change password",
	changed: "Your password is changed.",
};

const inputs = {
	title: "Live inputs",
	about: "An input lets another program draw on a wall. The show returns when it stops sending.",
	empty: "Nothing listens until you add an input for xLights, LedFx, a lighting desk or ffmpeg.",
	noWalls: "Make a wall first.",
	add: "Add an input",
	warning: "Its port closes at once.",
	protocol: "Protocol",
	protocols: {
		ddp: "DDP",
		e131: "E1.31 (sACN)",
		artnet: "Art-Net",
		"flaschen-taschen": "Flaschen-Taschen",
		opc: "Open Pixel Control",
		http: "Raw frames over HTTP",
	},
	listen: "Listen on",
	listenHint: "0.0.0.0 takes packets from the network, and 127.0.0.1 only from the server itself.",
	senders: "Allowed senders",
	sendersHint: "Addresses or ranges, with commas between. If empty, anyone in reach can draw.",
	universe: "First universe",
	channel: "Channel",
	multicast: "Multicast",
	enabled: "Enabled",
	more: "Area and priority",
	area: { x: "Left", y: "Top", width: "Width", height: "Height" },
	toEdge: "To the edge",
	priority: "Priority",
	state: "State",
	states: { off: "Off", failed: "Cannot listen", waiting: "Waiting", active: "Receiving" },
	from: (sender: string) => `From ${sender}`,
	size: "Send",
	sizeOf: (width: number, height: number, universes: number | null) =>
		`${width}×${height}${universes ? `, ${count(universes, "universe")}` : ""}`,
	frames: "Frames",
	dropped: "Dropped",
};

const backup = {
	title: "Backup",
	download: {
		title: "Back up",
		about: "One file with every wall, playlist, schedule, picture and font. The walls play on.",
		secret: "Keep it as you would a password: it holds the keys that your nodes trust.",
		action: "Download a backup",
	},
	restore: {
		title: "Restore",
		about: "Puts a backup in place of everything on this server.",
		action: "Restore a backup",
		file: "Drop a backup file here",
		warning:
			"Whatever is not in the backup is deleted. Users and tokens go back to how they were, so any that you have deleted since will work again.",
		keepNodes: "Keep this server’s nodes",
		keepNodesHint: "For copying a show to another site. Leave it off to replace a lost server.",
		submit: "Replace everything",
		progress: "Upload",
		done: (created: string) => `Restored the backup of ${dateTime(created)}.`,
		newKey: "The join key has changed. A node that is not in the backup needs the new one.",
	},
};

const changes = {
	title: "Changes",
	about: "Who changed what, the newest first.",
	empty: "Nothing has been changed yet.",
	when: "When",
	who: "Who",
	what: "What",
	actions: { created: "Created", changed: "Changed", deleted: "Deleted", restored: "Restored" },
	did: (action: string, kind: string, name: string) => `${action} the ${kind} ${quoted(name)}`,
	newer: "Newer",
	older: "Older",
};

const reference = {
	title: "API",
	heading: "API reference",
	download: "Download OpenAPI",
	search: "Search the calls",
	nothing: "No call matches.",
	needs: (role: string) => (role === "public" ? "Needs no token." : `Needs the role ${role}.`),
	parameters: "Parameters",
	body: "Request",
	answers: "Answers",
	required: "Required.",
	listOf: (type: string) => `list of ${type}`,
	range: (min: number, max: number) => `${number(min, 3)} to ${number(max, 3)}.`,
	byDefault: (value: string) => `Default: ${value}.`,
};

export const settings = {
	title: "Settings",
	accounts,
	password,
	inputs,
	backup,
	changes,
	reference,
};
