import type { ComponentChildren } from "preact";
import "./table.css";

export interface Column<T> {
	title: string;
	/** Numbers line up at the end; actions do too, and their title is only for screen readers. */
	holds?: "number" | "actions";
	cell(row: T): ComponentChildren;
}

interface Props<T> {
	label: string;
	columns: Column<T>[];
	rows: T[];
	rowKey(row: T): string | number;
}

/** Scrolls sideways when it is wider than the page. */
export function Table<T>({ label, columns, rows, rowKey }: Props<T>) {
	return (
		// biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be in the keyboard's reach
		<div class="table" tabIndex={0}>
			<table aria-label={label}>
				<thead>
					<tr>
						{columns.map(({ title, holds }) => (
							<th key={title} scope="col" class={holds}>
								{holds === "actions" ? <span class="unseen">{title}</span> : title}
							</th>
						))}
					</tr>
				</thead>
				<tbody>
					{rows.map((row) => (
						<tr key={rowKey(row)}>
							{columns.map(({ title, holds, cell }) => (
								<td key={title} class={holds}>
									{holds === "actions" ? cell(row) : <bdi>{cell(row)}</bdi>}
								</td>
							))}
						</tr>
					))}
				</tbody>
			</table>
		</div>
	);
}
