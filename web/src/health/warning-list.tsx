import { CircleAlert, TriangleAlert } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Node } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { href } from "../ui/router";
import { toast, toastFailure } from "../ui/toast";
import { boardFor, sameSize } from "../walls/geometry";
import { assignNode } from "../walls/nodes";
import type { Warning } from "./warnings";

/** A dead switch makes dozens alike, which must not bury the other kinds. */
const SHOWN_AT_FIRST = 3;
const ICONS = { bad: CircleAlert, warn: TriangleAlert };
const words = strings.health;

function Fix({
	warning: { fix, node, wall, panel },
	spares,
}: {
	warning: Warning;
	spares: Node[];
}) {
	if (!useCan("editor") || !fix || !wall || !panel) return null;

	const spare =
		fix === "spare" && spares.find((one) => one.online && sameSize(one, node ?? boardFor(panel)));
	const replace = (name: string) =>
		assignNode(wall.name, panel.number, name).then(
			() => toast(strings.walls.assign.done(name, panel.number)),
			toastFailure,
		);

	return (
		<div class="row">
			{spare && (
				<button type="button" onClick={() => replace(spare.name)}>
					<span class="one-line">{words.useSpare(spare.name)}</span>
				</button>
			)}
			<a class="button" href={href("walls", wall.name)}>
				{words.openWall}
			</a>
		</div>
	);
}

/** Warnings of one kind. */
export function WarningList({ warnings, spares }: { warnings: Warning[]; spares: Node[] }) {
	const [all, setAll] = useState(false);
	const more = warnings.length - SHOWN_AT_FIRST;

	return (
		<>
			{(all ? warnings : warnings.slice(0, SHOWN_AT_FIRST)).map((warning) => {
				const { tone, node, wall, panel, what, remedy } = warning;
				const Icon = ICONS[tone];

				return (
					<li key={node?.name ?? `${wall?.name}/${panel?.number}`} data-tone={tone}>
						<Icon aria-hidden />
						<div class="health-advice">
							<strong>{what}</strong>
							<p>{remedy}</p>
						</div>
						<Fix warning={warning} spares={spares} />
					</li>
				);
			})}
			{more > 0 && (
				<li class="health-more">
					<button type="button" class="quiet" aria-expanded={all} onClick={() => setAll(!all)}>
						{all ? words.showFewer : words.showAll(more)}
					</button>
				</li>
			)}
		</>
	);
}
