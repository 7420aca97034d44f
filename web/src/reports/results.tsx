// The totals and the log of the plays that match.
import { ChartColumn } from "lucide-preact";
import { useRef } from "preact/hooks";
import type { ItemTotals, Play, Totals } from "../api/schema";
import { strings } from "../strings";
import { duration, LOCALE, number } from "../strings/format";
import { href } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import type { Column } from "../ui/table";
import { type Filters, PagedTable, usePages } from "./paged-table";

const TOTALS_ROWS = 10;
const LOG_ROWS = 25;
const words = strings.reports;
const typeNames: Record<string, string> = strings.itemTypes;

/** Rounded down, so that 100% means all of the time. */
const onlineShare = ({ all_online_ms, duration_ms }: Totals) =>
	strings.common.percent(Math.floor((1000 * all_online_ms) / (duration_ms || 1)) / 10);

function itemName({ item, type, reason }: Pick<Play, "item" | "type"> & Partial<Play>) {
	if (type) return item || (typeNames[type] ?? type);
	return reason === "frozen" ? words.reasons.frozen : words.untitled;
}

const SUBJECT: Column<ItemTotals | Play>[] = [
	{
		title: words.item,
		cell: (row) => (
			<span class="reports-item one-line" title={itemName(row)}>
				{itemName(row)}
			</span>
		),
	},
	{ title: words.filters.playlist, cell: ({ playlist }) => playlist },
	{ title: strings.common.wall, cell: ({ wall }) => wall },
];

const FIGURES: Column<Totals>[] = [
	{ title: words.shown, holds: "number", cell: ({ duration_ms }) => duration(duration_ms) },
	{ title: words.runs, holds: "number", cell: ({ runs }) => number(runs) },
	{ title: words.online, holds: "number", cell: onlineShare },
];

const logColumns = (timeZone: string): Column<Play>[] => [
	{
		title: words.start,
		cell: ({ start }) =>
			new Date(start).toLocaleString(LOCALE, {
				dateStyle: "medium",
				timeStyle: "medium",
				timeZone,
			}),
	},
	...SUBJECT,
	{
		title: words.why,
		cell: ({ reason, schedule }) =>
			reason === "schedule" ? words.scheduled(schedule ?? "") : words.reasons[reason],
	},
	{ title: words.length, holds: "number", cell: ({ duration_ms }) => duration(duration_ms) },
	{
		title: words.panels,
		holds: "number",
		cell: ({ panels, panels_online: online }) => (
			<span class={online < panels ? "badge bad" : undefined}>{words.share(online, panels)}</span>
		),
	},
];

export function Results({ filters, zone }: { filters: Filters; zone: string }) {
	const items = usePages<ItemTotals>("/plays/totals", filters, TOTALS_ROWS);
	const log = usePages<Play>("/plays", filters, LOG_ROWS);
	const overall = useRef<Totals>();

	// Only a first page has them.
	overall.current = items.page.value?.totals ?? overall.current;
	return (
		<Loaded from={{ ...items.page, value: overall.current }}>
			{(totals) =>
				totals.plays === 0 ? (
					<Empty Icon={ChartColumn} title={words.empty.title} body={words.empty.body}>
						<a class="button" href={href("schedule")}>
							{words.empty.action}
						</a>
					</Empty>
				) : (
					<>
						<dl class="reports-figures">
							{FIGURES.map(({ title, cell }) => (
								<div key={title} class="card padded">
									<dt class="note">{title}</dt>
									<dd>{cell(totals)}</dd>
								</div>
							))}
						</dl>
						<PagedTable<ItemTotals>
							title={words.totals}
							pages={items}
							columns={[...SUBJECT, ...FIGURES]}
						/>
						<PagedTable
							title={words.log}
							about={words.logAbout}
							pages={log}
							columns={logColumns(zone)}
						/>
					</>
				)
			}
		</Loaded>
	);
}
