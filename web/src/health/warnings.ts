// What is wrong, and what to do about it.
import type { Node, Panel, Wall } from "../api/schema";
import { strings } from "../strings";
import { boardFor, sameSize, swapSides } from "../walls/geometry";
import { framesInLastMinute, samplesOf } from "./history";

/** A stray late frame is not seen, so both of these must be passed. */
const LATE_FRAMES = 5;
const LATE_SHARE = 0.01;
/** As far out as a late frame, and for this long. The server tells at once of crossing 5 ms. */
const CLOCK_ERROR_MS = 5;
const CLOCK_SPAN_MS = 5000;
const words = strings.health.warnings;
const { size } = strings.walls;

/** A node, a panel, or a node on its panel. */
interface Subject {
	node?: Node;
	wall?: Wall;
	panel?: Panel;
}

interface Advice {
	what: string;
	remedy: string;
}

interface Check {
	tone: "bad" | "warn";
	/** What mends it: another node, or a change to the wall. */
	fix?: "spare" | "wall";
	advise(subject: Subject): Advice | false | undefined;
}

export interface Warning extends Subject, Advice, Omit<Check, "advise"> {}

function lateFrames({ node }: Subject) {
	if (!node?.online) return;

	const late = framesInLastMinute(node, "late");

	return (
		late >= LATE_FRAMES &&
		late > LATE_SHARE * framesInLastMinute(node, "shown") &&
		words.late(node.name, late)
	);
}

function clockError({ node }: Subject) {
	return (
		node?.online &&
		node.clock_error_ms > CLOCK_ERROR_MS &&
		samplesOf(node, CLOCK_SPAN_MS).every(
			({ clockErrorMs }) => (clockErrorMs ?? 0) > CLOCK_ERROR_MS,
		) &&
		words.clock(node.name, node.clock_error_ms)
	);
}

function wrongSize({ node, wall, panel }: Subject) {
	if (!node?.takes_pixels || wall?.mode !== "tiled" || !panel) return;

	const sent = boardFor(panel);

	return (
		!sameSize(node, sent) &&
		words.size(node.name, size(node), size(sent), sameSize(node, swapSides(sent)))
	);
}

/** The gravest first. */
const CHECKS: Check[] = [
	{
		tone: "bad",
		fix: "spare",
		advise: ({ node, wall, panel }) =>
			node &&
			!node.online &&
			wall &&
			panel &&
			words[node.revoked ? "revoked" : "offline"](node.name, wall.name, panel.number),
	},
	{
		tone: "bad",
		advise: ({ node }) =>
			node?.online && node.warning !== null && words.own(node.name, node.warning),
	},
	{
		tone: "warn",
		fix: "spare",
		advise: ({ node, wall, panel }) =>
			!node &&
			wall &&
			panel &&
			(panel.node === null
				? words.vacant(wall.name, panel.number)
				: words.awaited(panel.node, wall.name, panel.number)),
	},
	{ tone: "warn", advise: lateFrames },
	{ tone: "warn", advise: clockError },
	{ tone: "warn", fix: "wall", advise: wrongSize },
	{
		tone: "warn",
		advise: ({ node, panel }) =>
			node && !node.online && !node.revoked && !panel && words.spareOffline(node.name),
	},
];

/** A list for each kind of trouble, which is empty if there is none of it. */
export function findWarnings(nodes: Node[], walls: Wall[]): Warning[][] {
	const joined = new Map<string | null, Node>(nodes.map((node) => [node.name, node]));
	const placed = walls.flatMap((wall) =>
		wall.panels.map((panel) => ({ wall, panel, node: joined.get(panel.node) })),
	);
	const used = new Set(placed.map(({ node }) => node));
	const subjects: Subject[] = [
		...placed,
		...nodes.filter((node) => !used.has(node)).map((node) => ({ node })),
	];

	return CHECKS.map(({ advise, ...check }) =>
		subjects.flatMap((subject) => {
			const advice = advise(subject);

			return advice ? { ...check, ...subject, ...advice } : [];
		}),
	);
}
