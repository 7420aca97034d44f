import { Activity } from "lucide-preact";
import { connectionLost, nodeReports } from "../api/events";
import type { Node, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { type Page, PageHeader, Section } from "../ui/page";
import { href } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import { useStore } from "../ui/store";
import { inOrder, spares } from "../walls/nodes";
import { NodeList } from "./node-list";
import { WarningList } from "./warning-list";
import { findWarnings } from "./warnings";
import "./health.css";

const words = strings.health;

function Report({ nodes, walls, stale }: { nodes: Node[]; walls: Wall[]; stale: boolean }) {
	const kinds = findWarnings(nodes, walls);
	const warnings = kinds.flat();
	const free = spares(nodes);

	return (
		<div class="stack">
			{warnings.length > 0 && (
				<Section title={words.attention}>
					<ul class="health-warnings" aria-label={words.attention}>
						{kinds.map((kind, i) => (
							<WarningList key={i} warnings={kind} spares={free} />
						))}
					</ul>
				</Section>
			)}
			{nodes.length === 0 ? (
				<Empty Icon={Activity} title={words.empty.title} body={words.empty.body}>
					<a class="button primary" href={href("walls")}>
						{words.empty.action}
					</a>
				</Empty>
			) : (
				<>
					{warnings.length === 0 && !stale && <p class="banner good">{words.allWell}</p>}
					<NodeList nodes={nodes} troubled={new Set(warnings.map(({ node }) => node))} />
				</>
			)}
		</div>
	);
}

function View() {
	const nodes = useStore(nodeReports);
	const lost = useStore(connectionLost);
	const walls = useList<Wall>("/walls", { kinds: ["wall"] });
	const online = nodes?.filter((node) => node.online).length ?? 0;

	return (
		<>
			<PageHeader title={words.title}>
				{!!nodes?.length && !lost && (
					<span class={`badge ${online === nodes.length ? "good" : "bad"}`}>
						{strings.live.online(online, nodes.length)}
					</span>
				)}
			</PageHeader>
			<Loaded from={{ ...walls, value: nodes && walls.value }}>
				{(list) => <Report nodes={inOrder(nodes ?? [])} walls={list} stale={lost} />}
			</Loaded>
		</>
	);
}

export const healthPage: Page = { id: "health", title: words.title, Icon: Activity, View };
