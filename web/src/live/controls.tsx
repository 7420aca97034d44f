import { useRef, useState } from "preact/hooks";
import type { Wall } from "../api/types";
import { useApi } from "../session/use-session";
import { strings } from "../strings";
import { Field } from "../ui/field";
import { useAction } from "../ui/use-action";

interface Props {
	wall: Wall;
	onChange(): Promise<void>;
}

/**
 * One field of a wall that acts as it is moved. One request is out at a time and the newest
 * value follows it, so a dragged slider ends where it was let go.
 */
function useSetting<K extends keyof Wall>({ wall, onChange }: Props, key: K) {
	const api = useApi();
	const { run, error } = useAction();
	const [draft, setDraft] = useState<Wall[K]>();
	const wanted = useRef<Wall[K]>();

	async function save() {
		try {
			for (let sent: Wall[K] | undefined; sent !== wanted.current; ) {
				sent = wanted.current;
				await api.changeWall(wall.name, { [key]: sent });
				if (sent === wanted.current) await onChange();
			}
		} finally {
			wanted.current = undefined;
			setDraft(undefined);
		}
	}

	function set(value: Wall[K]) {
		const idle = wanted.current === undefined;

		wanted.current = value;
		setDraft(value);
		if (idle) run(save);
	}

	return { value: draft ?? wall[key], set, error };
}

export function Brightness(props: Props) {
	const { value, set, error } = useSetting(props, "brightness");

	return (
		<Field label={strings.wall.brightness} error={error}>
			{(control) => (
				<>
					<input
						{...control}
						type="range"
						min={0}
						max={100}
						value={value}
						onInput={(event) => set(event.currentTarget.valueAsNumber)}
					/>
					<span class="percent">{strings.wall.percent(value)}</span>
				</>
			)}
		</Field>
	);
}

export function Freeze(props: Props) {
	const { value, set, error } = useSetting(props, "frozen");

	return (
		<Field label={strings.wall.freeze} error={error}>
			{(control) => (
				<input
					{...control}
					type="checkbox"
					role="switch"
					aria-checked={value}
					checked={value}
					onChange={(event) => set(event.currentTarget.checked)}
				/>
			)}
		</Field>
	);
}
