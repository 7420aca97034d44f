import { ChevronLeft, ChevronRight } from "lucide-preact";
import { useState } from "preact/hooks";
import { query } from "../api/client";
import type { Totals } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { IconButton } from "../ui/buttons";
import { Section } from "../ui/page";
import { Loaded } from "../ui/states";
import { type Column, Table } from "../ui/table";

const words = strings.reports;

export type Filters = Parameters<typeof query>[0];

/** One page of a list, and the way to its neighbours. The server only pages forwards. */
export function usePages<T>(url: string, filters: Filters, limit: number) {
	const [trail, setTrail] = useState<number[]>([]);
	const page = useFetch<{ items: T[]; totals: Totals | null; next: number | null }>(
		url + query({ ...filters, limit, after: trail.at(-1) }),
		{ keep: true },
	);
	const next = page.value?.next ?? null;

	return {
		page,
		number: trail.length + 1,
		back: trail.length ? () => setTrail(trail.slice(0, -1)) : undefined,
		// The last page stays in sight until this one comes, and must not be turned twice.
		forward:
			next === null ? undefined : () => setTrail(trail.includes(next) ? trail : [...trail, next]),
	};
}

interface Props<T> {
	title: string;
	about?: string;
	pages: ReturnType<typeof usePages<T>>;
	columns: Column<T>[];
}

export function PagedTable<T>({ title, about, pages, columns }: Props<T>) {
	const { page, number, back, forward } = pages;
	const turner = (
		<>
			<IconButton
				Icon={ChevronLeft}
				label={words.previous(title)}
				disabled={!back}
				onClick={back}
			/>
			<span aria-live="polite">{words.page(number)}</span>
			<IconButton
				Icon={ChevronRight}
				label={words.next(title)}
				disabled={!forward}
				onClick={forward}
			/>
		</>
	);

	return (
		<Section title={title} about={about} actions={(back || forward) && turner}>
			<Loaded from={page}>
				{({ items }) => (
					<div class="reports-table">
						<Table
							label={title}
							columns={columns}
							rows={items}
							rowKey={(row) => items.indexOf(row)}
						/>
					</div>
				)}
			</Loaded>
		</Section>
	);
}
