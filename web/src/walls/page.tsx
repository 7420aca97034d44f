import { LayoutGrid, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { nodeReports } from "../api/events";
import type { Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { type Page, PageHeader } from "../ui/page";
import { href } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import { useStore } from "../ui/store";
import { GridDialog } from "./grid-dialog";
import { JoinSection } from "./join";
import { WallPlan } from "./plan";
import { WallPage } from "./wall-page";
import "./walls.css";

const words = strings.walls;

function WallLink({ wall }: { wall: Wall }) {
	const online = useStore(nodeReports)?.filter((node) => node.wall === wall.name && node.online);
	const panels = wall.panels.length;

	return (
		<a class="card walls-link" href={href("walls", wall.name)}>
			<WallPlan wall={wall} />
			<div class="section-header">
				<div>
					<h2>
						<bdi>{wall.name}</bdi>
					</h2>
					<p class="note">{words.summary(wall, panels)}</p>
				</div>
				{online && (
					<span class={`badge ${online.length === panels ? "good" : "bad"}`}>
						{strings.live.online(online.length, panels)}
					</span>
				)}
			</div>
		</a>
	);
}

function WallList() {
	const walls = useList<Wall>("/walls", { kinds: ["wall"] });
	const canEdit = useCan("editor");
	const [creating, setCreating] = useState(false);
	const newWall = canEdit && (
		<button type="button" class="primary" onClick={() => setCreating(true)}>
			<Plus aria-hidden />
			{words.grid.create}
		</button>
	);

	return (
		<>
			<PageHeader title={words.title}>{!!walls.value?.length && newWall}</PageHeader>
			<Loaded from={walls}>
				{(list) =>
					list.length === 0 ? (
						<Empty
							Icon={LayoutGrid}
							title={words.empty.title}
							body={canEdit ? words.empty.body : words.empty.forViewers}
						>
							{newWall}
						</Empty>
					) : (
						<div class="walls-list">
							{list.map((wall) => (
								<WallLink key={wall.name} wall={wall} />
							))}
						</div>
					)
				}
			</Loaded>
			<JoinSection />
			{creating && <GridDialog onClose={() => setCreating(false)} />}
		</>
	);
}

function View({ path: [name] }: { path: string[] }) {
	return name ? <WallPage key={name} name={name} /> : <WallList />;
}

export const wallsPage: Page = { id: "walls", title: words.title, Icon: LayoutGrid, View };
