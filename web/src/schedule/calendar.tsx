// FullCalendar, told that it is in UTC and given the wall's local times, so that it draws the wall's
// clock as it is.
import { Calendar, type EventApi, type EventChangeInfo, type EventInput } from "fullcalendar";
import dayGrid from "fullcalendar/daygrid";
import interaction from "fullcalendar/interaction";
import list from "fullcalendar/list";
import theme from "fullcalendar/themes/classic";
import timeGrid from "fullcalendar/timegrid";
import { Repeat } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { strings } from "../strings";
import { clockTime, shortDate } from "../strings/calendar";
import { LOCALE } from "../strings/format";
import { describeEffect } from "./describe";
import { colorOf, type Entry, type Gap } from "./entries";
import { addMs, DAY_MS, dayOf, HOUR_MS, MINUTE_MS, type Range, toLocal, toMs } from "./local-time";
import type { View } from "./views";
import "fullcalendar/skeleton.css";
import "fullcalendar/themes/classic/theme.css";
import "./calendar.css";

const VIEWS = { day: "timeGridDay", week: "timeGridWeek", month: "dayGridMonth", list: "listWeek" };
const words = strings.schedule.calendar;

interface Props {
	view: View;
	day: string;
	now: string;
	/** The time that is being previewed. */
	cursor: string | null;
	entries: Entry[];
	gaps: Gap[];
	playlists: string[];
	editable: boolean;
	onLook(local: string): void;
	onOpen(entry: Entry): void;
	onDraw(range: Range): void;
	onDrop(playlist: string, range: Range): void;
	/** `undo` puts the entry back. */
	onMove(entry: Entry, to: Range, undo: () => void): void;
}

const entryOf = (event: EventApi): Entry | undefined => event.extendedProps.entry;
const rangeOf = ({ start, end }: { start: Date | null; end: Date | null }): Range => ({
	start: toLocal(start ?? 0),
	end: toLocal(end ?? start ?? 0),
});

function hours({ start, end }: Range) {
	const wholeDay = clockTime(start) === "00:00" && toMs(end) - toMs(start) === DAY_MS;

	return wholeDay ? words.allDay : words.span(clockTime(start), clockTime(end));
}

function Content({ event }: { event: EventApi }) {
	const entry = entryOf(event);
	const note = entry && entry.count > 1 ? words.times(entry.count) : entry?.note;
	const range = rangeOf(event);

	return (
		<div class="calendar-text" title={[event.title, hours(range), note].join("\n").trim()}>
			<b>
				<bdi>{event.title}</bdi>
			</b>
			<span class="unseen">{shortDate(range.start)}</span>
			<span class="calendar-hours">
				{hours(range)} {entry?.repeats && <Repeat aria-hidden />}
			</span>
			{note && <i>{note}</i>}
		</div>
	);
}

function eventsOf({ view, entries, gaps, playlists, editable }: Props): EventInput[] {
	return [
		...entries.map((entry) => ({
			id: `${dayOf(entry.start)}/${entry.occurrence.schedule}`,
			start: entry.start,
			end: entry.end,
			title: describeEffect(entry.occurrence),
			color: colorOf(entry.occurrence, playlists),
			className: entry.hidden ? "calendar-hidden" : "",
			editable: editable && entry.count === 1,
			extendedProps: { entry },
		})),
		...(view === "month" ? [] : gaps).map((gap) => ({
			...gap,
			display: "background",
			className: "calendar-gap",
		})),
	];
}

function createCalendar(element: HTMLElement, props: () => Props) {
	let opened: string | undefined;

	function move({ event }: EventChangeInfo) {
		const entry = entryOf(event);

		if (entry) props().onMove(entry, rangeOf(event), () => calendar.refetchEvents());
	}

	const calendar: Calendar = new Calendar(element, {
		plugins: [theme, dayGrid, timeGrid, list, interaction],
		timeZone: "UTC",
		locale: LOCALE,
		firstDay: 1,
		now: () => props().now,
		initialView: VIEWS[props().view],
		initialDate: props().day,
		events: (_range, answer) => answer(eventsOf(props())),
		headerToolbar: false,
		height: "auto",
		allDaySlot: false,
		nowIndicator: true,
		// With slots longer than the snap, an entry jumps as it is picked up.
		slotDuration: "00:15",
		slotMinHeight: 8,
		slotHeaderInterval: "01:00",
		slotHeaderInnerClass: "calendar-hour",
		slotHeaderClass: ({ isMinor }) => (isMinor ? "calendar-quarter" : ""),
		slotLaneClass: ({ isMinor }) => (isMinor ? "calendar-quarter" : ""),
		slotHeaderFormat: { hour: "2-digit", minute: "2-digit", hour12: false },
		slotEventOverlap: false,
		views: {
			timeGrid: { dayHeaderFormat: { weekday: "short", day: "numeric" } },
			dayGrid: { dayMaxEvents: 5, nextDayThreshold: "09:00" },
		},
		eventDisplay: "block",
		eventMinHeight: 18,
		eventResizableFromStart: true,
		longPressDelay: 400,
		selectMinDistance: 4,
		selectMirror: true,
		selectable: props().editable,
		droppable: props().editable,
		noEventsText: words.nothing,
		moreLinkText: words.more,
		eventClass: ({ event }) => (event.display === "background" ? "" : "calendar-entry"),
		eventAfterClass: ({ isEndResizable }) => (isEndResizable ? "calendar-end" : ""),
		eventContent: ({ event }) => <Content event={event} />,
		backgroundEventContent: ({ event }) => <span class="calendar-gap-title">{event.title}</span>,
		// Saving draws every entry afresh, which would lose a keyboard's place.
		eventDidMount({ event, el }) {
			if (event.id !== opened) return;

			const giveBack = () => {
				if (document.activeElement === document.body) el.focus({ preventScroll: true });
			};

			giveBack();
			// News of the change can outrun the answer that closes the dialog.
			document.querySelector("dialog[open]")?.addEventListener("close", giveBack);
		},
		eventClick({ event }) {
			const entry = entryOf(event);

			opened = event.id;
			if (entry) props().onOpen(entry);
		},
		dateClick: ({ date, allDay }) => props().onLook(toLocal(+date + (allDay ? 12 * HOUR_MS : 0))),
		select(selection) {
			calendar.unselect();
			props().onDraw(rangeOf(selection));
		},
		drop({ date, allDay, draggedEl }) {
			const start = toLocal(date);
			const end = addMs(start, allDay ? DAY_MS : HOUR_MS);

			props().onDrop(draggedEl.dataset.playlist ?? "", { start, end });
		},
		eventDrop: move,
		eventResize: move,
	});

	return calendar;
}

export function CalendarGrid(props: Props) {
	const { view, day, cursor, entries, gaps, playlists } = props;
	const element = useRef<HTMLDivElement>(null);
	const calendar = useRef<Calendar>();
	const newest = useRef(props);

	newest.current = props;
	useLayoutEffect(() => {
		if (!element.current) return;
		calendar.current = createCalendar(element.current, () => newest.current);
		calendar.current.render();
		return () => calendar.current?.destroy();
	}, []);

	useLayoutEffect(() => calendar.current?.changeView(VIEWS[view], day), [view, day]);

	useLayoutEffect(() => calendar.current?.refetchEvents(), [view, entries, gaps, playlists]);

	useLayoutEffect(() => {
		if (!cursor || view === "month") return;

		const line = calendar.current?.addEvent({
			start: cursor,
			end: addMs(cursor, MINUTE_MS),
			display: "background",
			className: "calendar-cursor",
		});

		return () => line?.remove();
	}, [view, cursor]);

	return (
		<div class="calendar" data-view={view}>
			<div ref={element} />
		</div>
	);
}
