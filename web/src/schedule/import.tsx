import { useState } from "preact/hooks";
import { ApiError, query, upload } from "../api/client";
import type { ScheduleImport } from "../api/schema";
import { strings } from "../strings";
import { Dialog } from "../ui/dialog";
import { DropZone } from "../ui/drop-zone";
import { Failure } from "../ui/states";
import { useForm } from "../ui/use-form";
import { Choices } from "./choices";

const words = strings.schedule.import;

type Order = keyof typeof words.orders;

/** The server's refusal of an ambiguous date names the orders that would settle it. */
function questionIn({ problem: { code, args = {} } }: ApiError) {
	const { line = 0, column = "", value = "", orders = [] } = args;

	return code === "ambiguous_date"
		? { where: words.ambiguous(line, column, value), orders: orders as Order[] }
		: undefined;
}

function Outcome({ report }: { report: ScheduleImport }) {
	const outcomes = Object.keys(words.counts) as (keyof typeof words.counts)[];
	const counts = outcomes
		.filter((outcome) => report[outcome] > 0)
		.map((outcome) => words.counted(report[outcome], words.counts[outcome]));

	return (
		<>
			<p class="banner good" role="status">
				{counts.join(", ") || words.nothing}
			</p>
			<ul class="schedule-names">
				{report.schedules.map((name) => (
					<li key={name}>
						<bdi>{name}</bdi>
					</li>
				))}
			</ul>
			{report.charset_guessed && <p class="note">{words.guessed(report.charset)}</p>}
			{!!report.ignored_columns?.length && (
				<p class="note">{words.ignored(report.ignored_columns)}</p>
			)}
		</>
	);
}

export function ImportDialog({ wall, onClose }: { wall: string; onClose(): void }) {
	const form = useForm<{ file?: File; order: Order | "" }>({ order: "" });
	const [question, setQuestion] = useState<ReturnType<typeof questionIn>>();
	const [report, setReport] = useState<ScheduleImport>();
	const { file, order } = form.values;

	async function send() {
		if (report) return onClose();
		if (!file) throw new Error(strings.common.noFile);

		// A browser will not read a file that was mended after a refusal.
		const bytes = await file.arrayBuffer().catch(() => {
			throw new Error(words.unreadable);
		});

		try {
			const url = `/schedules/import${query({ wall, date_order: order })}`;

			setReport(await upload<ScheduleImport>("POST", url, new Blob([bytes])));
		} catch (error) {
			const asked = error instanceof ApiError && questionIn(error);

			if (!asked) throw error;
			setQuestion(asked);
		}
	}

	function choose([chosen]: File[]) {
		form.change({ file: chosen, order: "" });
		setQuestion(undefined);
	}

	return (
		<Dialog title={words.title} onClose={onClose}>
			<form class="stack" onSubmit={form.submit(send)}>
				{report ? (
					<Outcome report={report} />
				) : (
					<DropZone title={file?.name ?? words.file} hint={words.hint} onFiles={choose} />
				)}
				{question && !report && (
					<div class="stack" role="alert">
						<p class="banner warn">{question.where}</p>
						<Choices
							{...form.bind("order")}
							label={words.question}
							choices={question.orders.map((value) => ({ value, label: words.orders[value] }))}
						/>
					</div>
				)}
				<Failure error={form.otherError()} />
				<div class="row dialog-actions">
					<span />
					{!report && (
						<button type="button" onClick={onClose}>
							{strings.common.cancel}
						</button>
					)}
					<button type="submit" class="primary" aria-busy={form.busy}>
						{report ? words.done : words.open}
					</button>
				</div>
			</form>
		</Dialog>
	);
}
