import { LayoutGrid, Radio } from "lucide-preact";
import type { Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { type Page, PageHeader } from "../ui/page";
import { href } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import { WallCard } from "./wall-card";
import "./live.css";

const words = strings.live;

function NoWalls() {
	return (
		<Empty Icon={LayoutGrid} title={words.empty.title} body={words.empty.body}>
			{useCan("editor") && (
				<a class="button primary" href={href("walls")}>
					{words.empty.action}
				</a>
			)}
		</Empty>
	);
}

function View() {
	const walls = useList<Wall>("/walls", { kinds: ["wall"] });

	return (
		<>
			<PageHeader title={words.title} />
			<Loaded from={walls}>
				{(list) =>
					list.length === 0 ? (
						<NoWalls />
					) : (
						list.map((wall) => <WallCard key={wall.name} wall={wall} onChange={walls.refresh} />)
					)
				}
			</Loaded>
		</>
	);
}

export const livePage: Page = { id: "live", title: words.title, Icon: Radio, View };
