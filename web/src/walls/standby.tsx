import type { Wall } from "../api/schema";
import { strings } from "../strings";
import { useNodes } from "./nodes";

const words = strings.walls.settings.standby;

/** How far the saved standby loop has got to the wall's nodes. */
export function StandbyState({ wall }: { wall: Wall }) {
	const loops = useNodes(wall).flatMap((node) => (node.wall === wall.name && node.standby) || []);
	const ready = loops.filter((loop) => loop.ready).length;
	const cut = loops.find((loop) => loop.cut);

	if (loops.length === 0) return null;
	return (
		<p class={ready === loops.length && !cut ? "banner" : "banner warn"}>
			{words.stored(ready, loops.length)} {cut && words.cut(cut.duration_ms)}
		</p>
	);
}
