// One wall's calendar, with all that stands around it.
import { Download, Plus, Upload } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { API_ROOT, path, query } from "../api/client";
import type { Now, Occurrence, Playlist, Schedule, Span, Wall } from "../api/schema";
import { useList, useLists } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { recall, remember } from "../ui/memory";
import { PageHeader } from "../ui/page";
import { Failure } from "../ui/states";
import { AllSchedules } from "./all-schedules";
import { CalendarGrid } from "./calendar";
import { entriesOf, gapsOf } from "./entries";
import { addMs, dayOf, HOUR_MS, type Range } from "./local-time";
import { Preview } from "./preview";
import { Shelf } from "./shelf";
import { useEditing } from "./use-editing";
import { shownDays, type View, ViewBar } from "./views";

const NARROW = matchMedia("(max-width: 40rem)");
const VIEW_KEY = "schedule.view";
const words = strings.schedule;

/** A phone has no room for seven columns. */
function useView() {
	const [narrow, setNarrow] = useState(NARROW.matches);
	const [chosen, setChosen] = useState(recall(VIEW_KEY) ?? "");
	const wanted = Object.hasOwn(words.calendar.views, chosen) ? (chosen as View) : "week";

	useEffect(() => {
		const update = () => setNarrow(NARROW.matches);

		NARROW.addEventListener("change", update);
		return () => NARROW.removeEventListener("change", update);
	}, []);

	return {
		narrow,
		view: narrow && wanted !== "list" ? "day" : wanted,
		onView(view: View) {
			setChosen(view);
			remember(VIEW_KEY, view);
		},
	};
}

function useAgenda(wall: Wall, { start, end }: Range) {
	const url = path`/walls/${wall.name}`;
	const range = query({ from: start, to: end });
	const { value, error } = useLists<[Schedule[], Occurrence[], Span[]]>(
		["/schedules", `${url}/occurrences${range}`, `${url}/agenda${range}`],
		{ kinds: ["schedule", "wall"], keep: true },
	);
	const [schedules, occurrences = [], spans = []] = value ?? [];
	// The same answer again must not redraw the calendar, which would cut a drag short.
	const answers = useMemo(() => JSON.stringify(value), [value]);
	const drawn = useMemo(
		() => ({ entries: entriesOf(occurrences, spans, schedules ?? []), gaps: gapsOf(spans) }),
		[answers],
	);

	return { drawn, schedules, error };
}

interface Props {
	wall: Wall;
	present: Now;
	/** Chooses another wall. */
	picker: ComponentChildren;
	onWallChange(): Promise<void>;
}

export function Planner({ wall, present, picker, onWallChange }: Props) {
	const editable = useCan("editor");
	const today = dayOf(present.local_time);
	const viewing = useView();
	const [day, setDay] = useState(today);
	const [cursor, setCursor] = useState<string | null>(null);
	const shown = shownDays(viewing.view, day);
	const { drawn, schedules, error } = useAgenda(wall, shown);
	const own = schedules?.filter((schedule) => schedule.wall === wall.name);
	const stored = useList<Playlist>("/playlists", { kinds: ["playlist"] }).value;
	const playlists = useMemo(() => stored?.map(({ name }) => name) ?? [], [stored]);
	const editing = useEditing(wall, today, schedules ?? [], playlists);

	function look(local: string | null) {
		const target = dayOf(local ?? today);

		setCursor(local);
		if (target < shown.start || target >= shown.end) setDay(target);
	}

	/** Starts at the previewed time, or else at the next hour of the day that is shown. */
	function add(playlist?: string) {
		const start = cursor ?? addMs(`${day}T${present.local_time.slice(11, 13)}:00`, HOUR_MS);

		editing.draw({ start, end: addMs(start, HOUR_MS) }, playlist);
	}

	return (
		<>
			<PageHeader title={words.title}>
				{picker}
				{editable && (
					<button type="button" class="schedule-transfer" onClick={editing.importFile}>
						<Upload aria-hidden />
						{words.import.open}
					</button>
				)}
				<a
					class="button schedule-transfer"
					href={API_ROOT + path`/walls/${wall.name}/schedules.ics`}
					download={`${wall.name}.ics`}
				>
					<Download aria-hidden />
					{words.export}
				</a>
				{editable && (
					<button type="button" class="primary" disabled={!stored} onClick={() => add()}>
						<Plus aria-hidden />
						{words.create}
					</button>
				)}
			</PageHeader>
			<Failure error={error} />
			<div class="schedule-layout">
				<section class="card stack schedule-main" aria-label={words.calendar.label}>
					<ViewBar {...viewing} day={day} today={today} onDay={setDay} />
					<CalendarGrid
						{...drawn}
						view={viewing.view}
						day={day}
						now={present.local_time}
						cursor={cursor}
						playlists={playlists}
						editable={editable}
						onLook={look}
						onOpen={(entry) =>
							editable ? editing.open(entry.occurrence.schedule, entry) : look(entry.start)
						}
						onDraw={editing.draw}
						onDrop={editing.drop}
						onMove={editing.move}
					/>
					<p class="note">
						{words.calendar.zone(wall.timezone)} {words.calendar.look}{" "}
						{editable && words.calendar.draw}
					</p>
				</section>
				<div class="schedule-side">
					{editable && own?.length === 0 && <p class="banner warn">{words.first}</p>}
					<Shelf
						wall={wall}
						playlists={playlists}
						editable={editable}
						onPick={add}
						onWallChange={onWallChange}
					/>
					<Preview wall={wall} present={present} cursor={cursor} onCursor={look} />
				</div>
			</div>
			{!!own?.length && (
				<AllSchedules
					schedules={own}
					here={{ today, zone: wall.timezone }}
					onDay={(first) => {
						setDay(first);
						scrollTo(0, 0);
					}}
					onEdit={editable ? editing.open : undefined}
				/>
			)}
			{editing.dialog}
		</>
	);
}
