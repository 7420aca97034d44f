// Identify and the calibration pictures. Each is an alert, known by its name.
import { useEffect } from "preact/hooks";
import { path, request } from "../api/client";
import type { ItemInput, LiveAlert, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { toastFailure } from "../ui/toast";

/** Long enough to walk to the wall, and no shop is left showing white all night. */
const SHOW_MS = 300_000;
/** Over an everyday message, and under one that was given any urgency. */
const PRIORITY = 1;
const POLL_MS = 2000;
const ITEMS = {
	identify: { type: "pattern", pattern: "panels" },
	white: { type: "color", color: "#ffffff" },
	grey: { type: "color", color: "#808080" },
} satisfies Record<string, ItemInput>;
const words = strings.walls.pictures;

type Kind = keyof typeof ITEMS;

const prefix = (kind: string) => `test-picture-${kind}-`;
const kindOf = ({ name }: LiveAlert) =>
	(Object.keys(ITEMS) as Kind[]).find((kind) => name.startsWith(prefix(kind)));

export function useTestPictures(wall: Wall) {
	const url = path`/walls/${wall.name}/alerts`;
	const { value: alerts, refresh } = useList<LiveAlert>(url, { kinds: ["alert"] });
	const ours = alerts?.filter(kindOf) ?? [];
	const [current] = ours;
	const dismiss = () =>
		Promise.all(ours.map(({ name }) => request("DELETE", path`/alerts/${name}`)));

	// Time runs out with no change to hear of.
	useEffect(() => {
		const timer = current && setTimeout(refresh, POLL_MS);

		return () => clearTimeout(timer);
	}, [current, refresh]);

	async function replaceWith(kind?: Kind) {
		// The new one queues behind the old, so the show does not flash between them.
		if (kind)
			await request("POST", url, {
				name: prefix(kind) + Math.random().toString(36).slice(2),
				item: ITEMS[kind],
				duration_ms: SHOW_MS,
				priority: PRIORITY,
			});
		await dismiss();
	}

	return {
		kind: current && kindOf(current),
		waiting: current?.walls[wall.name]?.state === "waiting",
		show: (kind?: Kind) => replaceWith(kind).catch(toastFailure).then(refresh),
	};
}

export type TestPictures = ReturnType<typeof useTestPictures>;

export function TestPictureButton({ kind, pictures }: { kind: Kind; pictures: TestPictures }) {
	const on = pictures.kind === kind;

	return (
		<button
			type="button"
			class={on ? "primary" : undefined}
			aria-pressed={on}
			onClick={() => pictures.show(on ? undefined : kind)}
		>
			{words.names[kind]}
		</button>
	);
}

export function TestPictureNotice({
	pictures: { kind, waiting, show },
}: {
	pictures: TestPictures;
}) {
	if (!kind) return null;
	return (
		<div class="banner warn section-header walls-notice" role="status">
			<p>{waiting ? words.waiting : `${words.showing[kind]} ${words.limit(SHOW_MS)}`}</p>
			<button type="button" onClick={() => show()}>
				{words.stop}
			</button>
		</div>
	);
}
