// The command that connects a node, for a POSIX shell.

export interface Joiner {
	name: string;
	board: string;
	port: string;
	server: string;
	key: string;
}

/** Leaves room in a file name's 255 bytes, in any script. */
const STATE_NAME_LENGTH = 60;

const quote = (word: string) =>
	/^[\w.,:/@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export const isLoopback = (host: string) =>
	/^(127(\.\d+){3}|\[(::1|::ffff:127\..*)\]|(.*\.)?localhost)$/i.test(host);

export const isEveryAddress = (host: string) => ["0.0.0.0", "[::]", "*"].includes(host);

export function splitLink(link: string) {
	const colon = link.lastIndexOf(":");

	return { host: link.slice("tcp://".length, colon), port: link.slice(colon + 1) };
}

/** Takes a host as people paste it: bare, or with the dashboard's scheme and port. */
export function linkTo(typed: string, port: string) {
	const bare = typed.trim().replace(/^\w+:\/\/|\/.*$/g, "");
	const host = /^[^[].*:.*:|^::/.test(bare) ? `[${bare}]` : bare.replace(/:\d*$/, "");

	return `tcp://${host}:${port}`;
}

export function joinCommand({ name, board, port, server, key }: Joiner) {
	const state = `state-${[...name].slice(0, STATE_NAME_LENGTH).join("")}`;

	return [
		`(umask 077; echo ${quote(key)} > join.key) &&`,
		`lampwall-node --name ${quote(name)} \\`,
		`  --server ${quote(server)} --join-key-file join.key \\`,
		`  --state ${quote(state)} \\`,
		`  --board ${quote(board)} --port ${quote(port)}`,
	].join("\n");
}
