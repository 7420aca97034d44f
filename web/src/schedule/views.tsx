// Which days the calendar shows, and the bar that chooses them.
import { ChevronLeft, ChevronRight } from "lucide-preact";
import { strings } from "../strings";
import { dateRange, monthAndYear, shortDate } from "../strings/calendar";
import { IconButton } from "../ui/buttons";
import { Segmented } from "../ui/segmented";
import { addDays, monthStart, type Range, weekdayOf } from "./local-time";

const words = strings.schedule.calendar;

export type View = keyof typeof words.views;

const DAYS_SHOWN = { day: 1, week: 7, list: 7, month: 42 };
const mondayOf = (day: string) => addDays(day, -weekdayOf(day));

export function shownDays(view: View, day: string): Range {
	const start = view === "day" ? day : mondayOf(view === "month" ? monthStart(day) : day);

	return { start, end: addDays(start, DAYS_SHOWN[view]) };
}

function titleOf(view: View, day: string) {
	if (view === "day") return shortDate(day);
	return view === "month" ? monthAndYear(day) : dateRange(mondayOf(day), addDays(mondayOf(day), 6));
}

interface Props {
	view: View;
	day: string;
	today: string;
	narrow: boolean;
	onView(view: View): void;
	onDay(day: string): void;
}

export function ViewBar({ view, day, today, narrow, onView, onDay }: Props) {
	const { day: oneDay, list } = words.views;
	const options = narrow ? { day: oneDay, list } : words.views;
	const turn = (by: number) =>
		onDay(view === "month" ? monthStart(day, by) : addDays(day, by * DAYS_SHOWN[view]));

	return (
		<div class="row schedule-bar">
			<IconButton Icon={ChevronLeft} label={words.earlier} onClick={() => turn(-1)} />
			<IconButton Icon={ChevronRight} label={words.later} onClick={() => turn(1)} />
			<h2 aria-live="polite">{titleOf(view, day)}</h2>
			<button type="button" onClick={() => onDay(today)}>
				{words.today}
			</button>
			<Segmented
				label={words.view}
				options={options as typeof words.views}
				value={view}
				onChange={onView}
			/>
		</div>
	);
}
