// Draws a table of fields as a form.
import type { ComponentChildren } from "preact";
import { useContext } from "preact/hooks";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { More } from "../ui/more";
import type { Control } from "./controls";
import { ProblemContext, within } from "./problem";

type Words = keyof typeof strings.itemFields;

interface Row<V, T> {
	Control: Control<V>;
	/** Its label and hint, if they are not under the field's own name. */
	words?: Words;
	/** It takes a whole line. */
	wide?: boolean;
	/** It is folded under "More". */
	rare?: boolean;
	when?(owner: T): boolean;
}

/** In the order that they are shown. */
export type Rows<T> = { [K in keyof T]?: Row<NonNullable<T[K]>, T> };

export interface PartProps<T> {
	value: T;
	onChange(value: T): void;
	/** A pointer to the value in the playlist, such as /items/2. */
	path: string;
}

export const join = (path: string, key: string) => `${path}/${key}`;

interface Props<T> extends PartProps<T> {
	rows: Rows<T>;
}

/** Either the usual fields or the rare ones, for a `Grid`. */
export function Fields<T>({
	rows,
	value,
	onChange,
	path,
	rare = false,
}: Props<T> & { rare?: boolean }) {
	const problem = useContext(ProblemContext);
	// A refused value must stay in reach, even when it no longer applies.
	const shown = (Object.entries(rows) as [keyof T & string, Row<unknown, T>][])
		.filter(([, row]) => !!row.rare === rare)
		.filter(([key, row]) => (row.when?.(value) ?? true) || within(problem, join(path, key)));

	return (
		<>
			{shown.map(([key, { Control, words = key as Words, wide }]) => {
				const notes: { label: string; hint?: string } = strings.itemFields[words];

				return (
					<div key={key} data-wide={wide}>
						<Control
							label={notes.label}
							hint={notes.hint}
							error={within(problem, join(path, key)) ? problem : null}
							value={value[key]}
							onChange={(changed) => onChange({ ...value, [key]: changed })}
						/>
					</div>
				);
			})}
		</>
	);
}

export function Grid({ children }: { children: ComponentChildren }) {
	return (
		<fieldset class="item-fields" disabled={!useCan("editor")}>
			{children}
		</fieldset>
	);
}

/** The usual fields, then the rare ones and `children` under "More". */
export function Form<T>({ children, ...props }: Props<T> & { children?: ComponentChildren }) {
	return (
		<>
			<Grid>
				<Fields {...props} />
			</Grid>
			<More>
				<Grid>
					<Fields {...props} rare />
					{children}
				</Grid>
			</More>
		</>
	);
}
