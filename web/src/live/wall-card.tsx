import { useState } from "preact/hooks";
import type { FrameSource, Wall, WallNode } from "../api/types";
import { strings } from "../strings";
import { Segmented } from "../ui/segmented";
import { Brightness, Freeze } from "./controls";
import { LedView } from "./led-view";
import { MessageForm } from "./message-form";
import { NowPlaying } from "./now-playing";
import { PanelList, PanelSeams, withStates } from "./panels";

interface Props {
	wall: Wall;
	nodes: WallNode[];
	/** The server is out of reach, so all this is as it was last seen. */
	stale: boolean;
	/** Resolves once `wall` shows the change. */
	onChange(): Promise<void>;
}

export function WallCard({ wall, nodes, stale, onChange }: Props) {
	const [source, setSource] = useState<FrameSource>("snapshot");
	const panels = withStates(wall.panels, nodes);

	return (
		<section class="card wall" aria-label={wall.name} data-stale={stale}>
			<header>
				<div>
					<h2>
						<bdi>{wall.name}</bdi>
					</h2>
					<p class="note">
						{strings.wall.summary(wall.width, wall.height, panels.length, wall.fps)}
					</p>
				</div>
				<Segmented<FrameSource>
					label={strings.wall.source}
					options={strings.wall.sources}
					value={source}
					onChange={setSource}
				/>
			</header>
			<div class="stage">
				<LedView wall={wall} source={source} paused={stale}>
					{source === "snapshot" && <PanelSeams wall={wall} panels={panels} />}
				</LedView>
				<NowPlaying wall={wall} />
			</div>
			<div class="wall-controls">
				<MessageForm wall={wall} />
				<Brightness wall={wall} onChange={onChange} />
				<Freeze wall={wall} onChange={onChange} />
			</div>
			{panels.length > 0 && <PanelList panels={panels} />}
		</section>
	);
}
