// The server's event stream, shared by every page: what changed, and how the nodes are.
import { createStore } from "../ui/store";
import { API_ROOT, isSignedOut, request } from "./client";
import type { Node, NodeChangesEvent } from "./schema";

/** The server speaks every second, so this much silence is a lost connection. */
const SILENCE_MS = 6000;
const RETRY_MS = 1000;

export const connectionLost = createStore(false);
/**
 * Every node, renewed each second. Undefined until the first report. Among many nodes, measurements
 * come in turn, and a node of which nothing was heard stays the same object.
 */
export const nodeReports = createStore<Node[] | undefined>(undefined);

/** Gets the kind of resource that changed, or null when anything may have. */
type ChangeListener = (kind: string | null) => void;
const listeners = new Set<ChangeListener>();

export function onChange(listener: ChangeListener): () => void {
	listeners.add(listener);
	return () => listeners.delete(listener);
}

function announce(kind: string | null) {
	for (const listener of listeners) listener(kind);
}

function withChanges(nodes: Node[], { deleted, items }: NodeChangesEvent): Node[] {
	const byName = new Map(nodes.map((node) => [node.name, node]));

	for (const name of deleted) byName.delete(name);
	// A node that is new comes whole.
	for (const item of items) byName.set(item.name, { ...byName.get(item.name), ...item } as Node);
	return [...byName.values()];
}

/** Listens until the function that it returns is called. */
export function followServer(): () => void {
	let source: EventSource | undefined;
	let timer: number | undefined;
	let failures = 0;

	function close() {
		source?.close();
		clearTimeout(timer);
	}

	function lose() {
		close();
		timer = setTimeout(open, RETRY_MS);
		// One break is no news: a new password, for one, ends the stream and gives a new cookie.
		if (++failures === 1) return;
		connectionLost.set(true);
		// The stream does not say why it ended; this finds out if the session did.
		request("GET", "/session").catch(() => {});
	}

	function expectNews() {
		clearTimeout(timer);
		timer = setTimeout(lose, SILENCE_MS);
	}

	function open() {
		close();
		// A browser has six connections to a server, for all of its tabs.
		if (document.hidden) return;
		if (isSignedOut()) {
			timer = setTimeout(open, RETRY_MS);
			return;
		}
		source = new EventSource(`${API_ROOT}/events?nodes=changes`);
		source.onerror = lose;
		source.onopen = () => {
			failures = 0;
			connectionLost.set(false);
			announce(null);
		};
		source.addEventListener("change", ({ data }) => announce(JSON.parse(data).kind));
		source.addEventListener("nodes", ({ data }) => {
			nodeReports.set(JSON.parse(data).items);
			expectNews();
		});
		source.addEventListener("node_changes", ({ data }) => {
			nodeReports.set(withChanges(nodeReports.get() ?? [], JSON.parse(data)));
			expectNews();
		});
		expectNews();
	}

	open();
	document.addEventListener("visibilitychange", open);
	return () => {
		document.removeEventListener("visibilitychange", open);
		close();
		connectionLost.set(false);
	};
}
