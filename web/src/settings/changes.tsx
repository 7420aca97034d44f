import { useState } from "preact/hooks";
import { query } from "../api/client";
import type { Change, ChangePage } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { dateTime } from "../strings/format";
import { Section } from "../ui/page";
import { Loaded } from "../ui/states";
import { type Column, Table } from "../ui/table";

const PAGE_ROWS = 25;
const POLL_MS = 5000;
const words = strings.settings.changes;

const columns: Column<Change>[] = [
	{ title: words.when, cell: ({ at }) => dateTime(at) },
	{ title: words.who, cell: ({ author }) => author.replace(/^user:/, "") },
	{
		title: words.what,
		cell: ({ action, kind, name }) => words.did(words.actions[action], kind, name),
	},
];

export function Changes() {
	// Where each of the pages so far began.
	const [starts, setStarts] = useState<number[]>([]);
	const page = useFetch<ChangePage>(
		`/changes${query({ limit: PAGE_ROWS, after: starts.at(-1) })}`,
		{
			pollMs: POLL_MS,
			keep: true,
		},
	);

	return (
		<Section title={words.title} about={words.about}>
			<Loaded from={page}>
				{({ items, next }) =>
					items.length === 0 ? (
						<p class="banner">{words.empty}</p>
					) : (
						<>
							<Table label={words.title} columns={columns} rows={items} rowKey={({ id }) => id} />
							<div class="row">
								<button
									type="button"
									disabled={starts.length === 0}
									onClick={() => setStarts(starts.slice(0, -1))}
								>
									{words.newer}
								</button>
								<button
									type="button"
									disabled={next === null}
									onClick={() => next !== null && setStarts([...starts, next])}
								>
									{words.older}
								</button>
							</div>
						</>
					)
				}
			</Loaded>
		</Section>
	);
}
