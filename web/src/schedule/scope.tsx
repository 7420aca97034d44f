// The dialogs that ask whether one occurrence is meant, or its series.
import type { Occurrence } from "../api/schema";
import { strings } from "../strings";
import { shortDate } from "../strings/calendar";
import { FormDialog } from "../ui/dialog";
import { useForm } from "../ui/use-form";
import { change, remove, type Scope, type Target } from "./changes";
import { Choices } from "./choices";
import { describeHours, describeRule, type Here } from "./describe";
import { readEdge, readEdges } from "./edge";
import type { Range } from "./local-time";
import { moveOne, moveSeries } from "./moves";

const words = strings.schedule.scope;

interface ScopeProps {
	value: Scope;
	onChange(scope: Scope): void;
	/** What each would mean. A series without it cannot be chosen. */
	one: string;
	series: string | null;
}

function ScopeChoices({ one, series, ...rest }: ScopeProps) {
	return (
		<Choices<Scope>
			{...rest}
			label={words.label}
			choices={[
				{ value: "one", label: words.options.one, note: one },
				{
					value: "series",
					label: words.options.series,
					note: series ?? words.fixed,
					disabled: !series,
				},
			]}
		/>
	);
}

const describeOne = (range: Range) =>
	`${shortDate(range.start)} · ${describeHours(readEdges(range))}`;
const describeSeries = (series: Range & { repeat: string | null }, here: Here) =>
	`${describeRule(series.repeat, readEdge(series.start), here)} · ${describeHours(readEdges(series))}`;

interface Props {
	target: Target;
	here: Here;
	onClose(): void;
}

interface MoveProps extends Props {
	occurrence: Occurrence;
	to: Range;
	onMoved(): void;
}

export function MoveDialog({ target, occurrence, to, here, onMoved, onClose }: MoveProps) {
	const { schedule } = target;
	const form = useForm({ scope: "one" as Scope });
	const { scope } = form.values;
	const series = moveSeries(schedule, occurrence, to, here.zone);
	const patch = scope === "series" && series ? series : moveOne(schedule, occurrence, to);

	return (
		<FormDialog
			title={words.move(schedule.name)}
			form={form}
			action={words.action}
			onSubmit={() => change(target, scope, patch).then(onMoved)}
			onClose={onClose}
		>
			<ScopeChoices
				{...form.bind("scope")}
				one={describeOne(to)}
				series={series && describeSeries(series, here)}
			/>
		</FormDialog>
	);
}

export function DeleteDialog({ target, here, onClose }: Props) {
	const { schedule, occurrence } = target;
	const form = useForm<{ scope: Scope }>({ scope: occurrence ? "one" : "series" });
	const { scope } = form.values;

	return (
		<FormDialog
			title={strings.common.deleteNamed(schedule.name)}
			form={form}
			action={strings.common.delete}
			danger
			onSubmit={() => remove(target, scope)}
			onClose={onClose}
		>
			{schedule.repeat && occurrence && (
				<ScopeChoices
					{...form.bind("scope")}
					one={describeOne({ start: occurrence.local_start, end: occurrence.local_end })}
					series={describeSeries(schedule, here)}
				/>
			)}
			{!schedule.repeat && <p>{strings.common.forGood}</p>}
			{schedule.repeat && scope === "series" && <p>{words.partsStay}</p>}
		</FormDialog>
	);
}
