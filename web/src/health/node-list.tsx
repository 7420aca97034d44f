import { useState } from "preact/hooks";
import type { Node } from "../api/schema";
import { strings } from "../strings";
import { Section } from "../ui/page";
import { href } from "../ui/router";
import { Segmented } from "../ui/segmented";
import { framesInLastMinute, KEPT_MS, samplesOf } from "./history";
import { NodeActions } from "./node-actions";
import { Plot } from "./plot";

/** Only these are drawn each second, however many nodes there are. */
const PAGE_SIZE = 20;
const words = strings.health;

/** Each plot's least scale. */
const METRICS = [
	{ of: "refreshHz", floor: 100 },
	{ of: "clockErrorMs", floor: 1 },
	{ of: "late", floor: 5 },
	{ of: "bytesPerS", floor: 1000 },
] as const;

function NodeRow({ node, troubled }: { node: Node; troubled: boolean }) {
	const samples = samplesOf(node);
	const now = { ...samples.at(-1), late: node.online ? framesInLastMinute(node, "late") : null };
	const tone = !node.online ? "bad" : troubled ? "warn" : "good";

	return (
		<li>
			<div>
				<h3 class="one-line">
					<bdi>{node.name}</bdi>
				</h3>
				<p class="note">
					<span class={`badge ${tone}`}>{words.states[node.revoked ? "revoked" : tone]}</span>{" "}
					{node.wall && node.panel ? (
						<a href={href("walls", node.wall)}>
							<bdi>{node.wall}</bdi>, {words.place(node.panel)}
						</a>
					) : (
						!node.revoked && words.spare
					)}
				</p>
			</div>
			<dl>
				{METRICS.map(({ of, floor }) => {
					const { title, show } = words.metrics[of];
					const value = now[of];

					return (
						<div key={of}>
							<dt class="note">{title}</dt>
							<dd>
								{value == null ? words.unknown : show(value)}
								<Plot
									samples={samples}
									of={of}
									floor={floor}
									show={of === "late" ? words.latePerSecond : show}
								/>
							</dd>
						</div>
					);
				})}
			</dl>
			<NodeActions node={node} />
		</li>
	);
}

export function NodeList({ nodes, troubled }: { nodes: Node[]; troubled: Set<Node | undefined> }) {
	const [search, setSearch] = useState("");
	const [filter, setFilter] = useState<keyof typeof words.filters>("all");
	const [wantedPage, setPage] = useState(0);
	const sought = search.trim().toLowerCase();
	const matches = nodes.filter(
		(node) =>
			(filter === "all" || troubled.has(node)) &&
			[node.name, node.wall].some((name) => name?.toLowerCase().includes(sought)),
	);
	const lastPage = Math.max(Math.ceil(matches.length / PAGE_SIZE) - 1, 0);
	const page = Math.min(wantedPage, lastPage);
	const first = page * PAGE_SIZE;
	const shown = matches.slice(first, first + PAGE_SIZE);

	return (
		<Section
			title={words.nodes}
			about={words.plots(KEPT_MS)}
			actions={
				<>
					<input
						class="health-search"
						type="search"
						dir="auto"
						aria-label={words.find}
						placeholder={words.find}
						value={search}
						onInput={({ currentTarget }) => {
							setSearch(currentTarget.value);
							setPage(0);
						}}
					/>
					<Segmented
						label={words.filter}
						options={words.filters}
						value={filter}
						onChange={(value) => {
							setFilter(value);
							setPage(0);
						}}
					/>
				</>
			}
		>
			{shown.length === 0 && <p class="note">{words.noMatch}</p>}
			<ul class="health-nodes" aria-label={words.nodes}>
				{shown.map((node) => (
					<NodeRow key={node.name} node={node} troubled={troubled.has(node)} />
				))}
			</ul>
			{lastPage > 0 && (
				<div class="row">
					<button type="button" disabled={page === 0} onClick={() => setPage(page - 1)}>
						{words.previous}
					</button>
					<button type="button" disabled={page === lastPage} onClick={() => setPage(page + 1)}>
						{words.next}
					</button>
					<span class="note">{words.range(first + 1, first + shown.length, matches.length)}</span>
				</div>
			)}
		</Section>
	);
}
