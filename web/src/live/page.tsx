import { useCallback } from "preact/hooks";
import { useApi } from "../session/use-session";
import { strings } from "../strings";
import { usePoll } from "../ui/use-poll";
import { WallCard } from "./wall-card";
import "./live.css";

const POLL_MS = 1000;

const firstWallCommand = `curl -X PUT ${location.origin}/api/v1/walls/lobby \\
  -H "Authorization: Bearer $(cat admin.token)" -H "Content-Type: application/json" \\
  -d '{"grid": {"columns": 2, "rows": 1, "panel_width": 64, "panel_height": 32,
                "nodes": ["a", "b"]}}'`;

function NoWalls() {
	return (
		<section class="card no-walls">
			<h2>{strings.live.empty.title}</h2>
			<p>{strings.live.empty.body}</p>
			<pre>{firstWallCommand}</pre>
		</section>
	);
}

export function LivePage() {
	const api = useApi();
	const load = useCallback(() => Promise.all([api.walls(), api.nodes()]), [api]);
	const { value, error, refresh } = usePoll(load, POLL_MS);
	const [walls, nodes = []] = value ?? [];

	return (
		<>
			<h1>{strings.live.title}</h1>
			{error && (
				<p class="banner" role="alert">
					<strong>{strings.live.lost}</strong> {strings.live.retrying}
				</p>
			)}
			{!walls && !error && <p class="note">{strings.live.loading}</p>}
			{walls?.length === 0 && <NoWalls />}
			{walls?.map((wall) => (
				<WallCard key={wall.name} wall={wall} nodes={nodes} stale={!!error} onChange={refresh} />
			))}
		</>
	);
}
