// Every schedule of a wall, including those with nothing in the days that are shown.
import { CalendarSearch, Pencil } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Schedule } from "../api/schema";
import { strings } from "../strings";
import { shortDate } from "../strings/calendar";
import { number } from "../strings/format";
import { IconButton } from "../ui/buttons";
import { Section } from "../ui/page";
import { type Column, Table } from "../ui/table";
import { describeEffect, describeHours, describeRule, type Here } from "./describe";
import { readEdge, readEdges } from "./edge";
import { dayOf } from "./local-time";

const FIRST_ROWS = 20;
const words = strings.schedule;

interface Props {
	schedules: Schedule[];
	here: Here;
	onDay(day: string): void;
	onEdit?(name: string): void;
}

export function AllSchedules({ schedules, here, onDay, onEdit }: Props) {
	const [limit, setLimit] = useState(FIRST_ROWS);
	const columns: Column<Schedule>[] = [
		{ title: strings.common.name, cell: ({ name }) => name },
		{ title: words.all.what, cell: describeEffect },
		{ title: words.all.from, cell: ({ start }) => shortDate(start) },
		{
			title: words.all.hours,
			cell: (one) => `${describeHours(readEdges(one))} ${one.timezone ?? ""}`,
		},
		{
			title: words.repeat.label,
			cell: ({ repeat, start, timezone }) =>
				describeRule(repeat, readEdge(start), { ...here, zone: timezone ?? here.zone }),
		},
		{ title: words.editor.priority, holds: "number", cell: ({ priority }) => number(priority) },
		{
			title: strings.common.actions,
			holds: "actions",
			cell: ({ name, start }) => (
				<>
					<IconButton
						Icon={CalendarSearch}
						label={words.all.find(name)}
						onClick={() => onDay(dayOf(start))}
					/>
					{onEdit && (
						<IconButton
							Icon={Pencil}
							label={strings.common.editNamed(name)}
							onClick={() => onEdit(name)}
						/>
					)}
				</>
			),
		},
	];

	return (
		<Section title={words.all.title}>
			<div class="schedule-table">
				<Table
					label={words.all.title}
					columns={columns}
					rows={schedules.slice(0, limit)}
					rowKey={({ name }) => name}
				/>
			</div>
			{schedules.length > limit && (
				<button type="button" onClick={() => setLimit(Number.POSITIVE_INFINITY)}>
					{words.all.showAll(schedules.length)}
				</button>
			)}
		</Section>
	);
}
