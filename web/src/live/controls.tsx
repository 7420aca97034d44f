import { path, request } from "../api/client";
import type { Playlist, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { byName, SelectField, SliderField, SwitchField } from "../ui/fields";
import { useLiveValue } from "../ui/use-live-value";

const words = strings.live;

interface Props {
	wall: Wall;
	/** A schedule sets the brightness. */
	overruled: boolean;
	onChange(): Promise<void>;
}

function useSetting<K extends keyof Wall>({ wall, onChange }: Props, key: K) {
	const setting = useLiveValue(wall[key], (value) =>
		request("PATCH", path`/walls/${wall.name}`, { [key]: value }).then(onChange),
	);

	return { ...setting, disabled: !useCan("editor") };
}

export function Controls(props: Props) {
	const playlists = useList<Playlist>("/playlists", { kinds: ["playlist"] }).value;
	const playlist = useSetting(props, "default_playlist");

	return (
		<div class="wall-settings">
			<SelectField
				{...playlist}
				label={words.defaultPlaylist}
				options={[["", strings.common.none], ...byName(playlists)]}
				value={playlist.value ?? ""}
				onChange={(name) => playlist.onChange(name || null)}
			/>
			<SliderField
				{...useSetting(props, "brightness")}
				label={words.brightness}
				hint={props.overruled ? words.overruled : undefined}
				show={strings.common.percent}
			/>
			<SwitchField {...useSetting(props, "frozen")} label={words.freeze} />
			<SwitchField {...useSetting(props, "blackout")} label={words.blackout} />
		</div>
	);
}
