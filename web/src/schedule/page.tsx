import { CalendarDays } from "lucide-preact";
import { path } from "../api/client";
import type { Now, Wall } from "../api/schema";
import { useFetch, useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { recall, remember } from "../ui/memory";
import { type Page, PageHeader } from "../ui/page";
import { href, navigate } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import { Planner } from "./planner";
import { DECIDERS } from "./preview";
import "./schedule.css";

const PRESENT_MS = 10_000;
const WALL_KEY = "schedule.wall";
const words = strings.schedule;

function NoWalls() {
	return (
		<Empty Icon={CalendarDays} title={words.noWalls.title} body={words.noWalls.body}>
			{useCan("editor") && (
				<a class="button primary" href={href("walls")}>
					{words.noWalls.action}
				</a>
			)}
		</Empty>
	);
}

function WallPicker({ walls, chosen }: { walls: Wall[]; chosen: string }) {
	return (
		<select
			class="schedule-wall"
			aria-label={strings.common.wall}
			value={chosen}
			onChange={({ currentTarget: { value } }) => {
				remember(WALL_KEY, value);
				navigate("schedule", value);
			}}
		>
			{walls.map(({ name }) => (
				<option key={name} value={name}>
					{name}
				</option>
			))}
		</select>
	);
}

function View({ path: [named] }: { path: string[] }) {
	const walls = useList<Wall>("/walls", { kinds: ["wall"] });
	const list = walls.value ?? [];
	const wanted = named ?? recall(WALL_KEY);
	const wall = list.find(({ name }) => name === wanted) ?? list[0];
	const present = useFetch<Now>(wall ? path`/walls/${wall.name}/now` : null, {
		kinds: DECIDERS,
		pollMs: PRESENT_MS,
	});

	if (wall && present.value)
		return (
			<Planner
				key={wall.name}
				wall={wall}
				present={present.value}
				picker={list.length > 1 && <WallPicker walls={list} chosen={wall.name} />}
				onWallChange={walls.refresh}
			/>
		);
	return (
		<>
			<PageHeader title={words.title} />
			<Loaded<unknown> from={wall ? present : walls}>{() => <NoWalls />}</Loaded>
		</>
	);
}

export const schedulePage: Page = { id: "schedule", title: words.title, Icon: CalendarDays, View };
