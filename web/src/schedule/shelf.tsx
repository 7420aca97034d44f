// The playlists that can be dragged onto the calendar, and the one that fills its gaps.
import { Draggable } from "fullcalendar/interaction";
import { GripVertical } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { path, request } from "../api/client";
import type { Wall } from "../api/schema";
import { strings } from "../strings";
import { SelectField } from "../ui/fields";
import { href } from "../ui/router";
import { useLiveValue } from "../ui/use-live-value";
import { colorOf } from "./entries";

const words = strings.schedule.shelf;

interface Props {
	wall: Wall;
	playlists: string[];
	editable: boolean;
	onPick(playlist: string): void;
	onWallChange(): Promise<void>;
}

function Playlists({ playlists, onPick }: Props) {
	const list = useRef<HTMLUListElement>(null);

	useLayoutEffect(() => {
		if (!list.current) return;

		const draggable = new Draggable(list.current, {
			itemSelector: "[data-playlist]",
			minDistance: 4,
			longPressDelay: 400,
			eventData: ({ dataset }) => ({ title: dataset.playlist, duration: "01:00", create: false }),
		});

		return () => draggable.destroy();
	}, []);

	return (
		<ul ref={list} class="schedule-playlists">
			{playlists.map((playlist) => (
				<li key={playlist}>
					<button
						type="button"
						class="schedule-playlist"
						style={{ "--tint": colorOf({ playlist, off: false }, playlists) }}
						data-playlist={playlist}
						aria-label={words.add(playlist)}
						onClick={() => onPick(playlist)}
					>
						<GripVertical aria-hidden />
						<bdi class="one-line">{playlist}</bdi>
					</button>
				</li>
			))}
		</ul>
	);
}

export function Shelf(props: Props) {
	const { wall, playlists, editable, onWallChange } = props;
	const filler = useLiveValue(wall.default_playlist ?? "", async (name) => {
		await request("PATCH", path`/walls/${wall.name}`, { default_playlist: name || null });
		await onWallChange();
	});

	return (
		<section class="card stack schedule-shelf" aria-label={words.title}>
			<div>
				<h2>{words.title}</h2>
				{editable && playlists.length > 0 && <p class="note">{words.about}</p>}
			</div>
			{editable && playlists.length > 0 && <Playlists {...props} />}
			{editable && playlists.length === 0 && (
				<a class="button primary" href={href("playlists")}>
					{words.none}
				</a>
			)}
			<SelectField
				{...filler}
				label={words.gaps}
				options={[["", words.dark], ...playlists.map((name): [string, string] => [name, name])]}
				disabled={!editable}
			/>
		</section>
	);
}
