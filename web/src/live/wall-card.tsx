import { useState } from "preact/hooks";
import { path, picture } from "../api/client";
import { connectionLost, nodeReports } from "../api/events";
import type { Now, Wall } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { LedView } from "../ui/led-view";
import { href } from "../ui/router";
import { Segmented } from "../ui/segmented";
import { useStore } from "../ui/store";
import { Controls } from "./controls";
import { AlertList, MessageForm } from "./messages";
import { NowPlaying } from "./now-playing";
import { PanelSeams, withStates } from "./panels";

const NOW_POLL_MS = 500;
const words = strings.live;

interface Props {
	wall: Wall;
	/** Resolves once `wall` shows the change. */
	onChange(): Promise<void>;
}

export function WallCard({ wall, onChange }: Props) {
	const nodes = useStore(nodeReports);
	const lost = useStore(connectionLost);
	const canEdit = useCan("editor");
	const panels = nodes ? withStates(wall.panels, nodes) : [];
	const online = panels.filter(({ state }) => state === "online").length;
	const [chosen, setChosen] = useState<keyof typeof words.sources>();
	const source = chosen ?? (wall.panels.some(({ node }) => node) ? "snapshot" : "canvas");
	const now = useFetch<Now>(path`/walls/${wall.name}/now`, {
		kinds: ["wall", "alert"],
		pollMs: lost ? undefined : NOW_POLL_MS,
	}).value;

	return (
		<section class="card wall" aria-label={wall.name} data-stale={lost}>
			<header class="section-header">
				<div>
					<h2>
						<bdi>{wall.name}</bdi>
					</h2>
					<p class="note">{words.summary(wall.width, wall.height, wall.panels.length, wall.fps)}</p>
				</div>
				<div class="row">
					{panels.length > 0 && !lost && (
						<a class={`badge ${online === panels.length ? "good" : "bad"}`} href={href("health")}>
							{words.online(online, panels.length)}
						</a>
					)}
					<Segmented
						label={words.source}
						options={words.sources}
						value={source}
						onChange={setChosen}
					/>
				</div>
			</header>
			<div class="stage">
				<LedView
					size={wall}
					label={words.pictures[source]}
					load={lost ? null : () => picture("GET", path`/walls/${wall.name}/${source}.png`)}
				>
					{source === "snapshot" && <PanelSeams wall={wall} panels={panels} />}
				</LedView>
			</div>
			{now && <NowPlaying wall={wall} now={now} />}
			<div class="wall-controls stack padded">
				{canEdit && <MessageForm wall={wall} />}
				<AlertList wall={wall} />
				<Controls wall={wall} overruled={!!now?.brightness_schedule} onChange={onChange} />
			</div>
		</section>
	);
}
