import { ChartColumn, Download, RefreshCw } from "lucide-preact";
import { useState } from "preact/hooks";
import { query, request } from "../api/client";
import type { Playlist, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { byName, SelectField, TextField } from "../ui/fields";
import { type Page, PageHeader, Section } from "../ui/page";
import { Failure, Loaded } from "../ui/states";
import { useAction } from "../ui/use-action";
import { useForm } from "../ui/use-form";
import type { Filters } from "./paged-table";
import { type Days, daysOf, instantsOf, isDay, type Period } from "./period";
import { Results } from "./results";
import "./reports.css";

const words = strings.reports;

/** Fetched rather than linked, so that a refusal can be shown. */
async function saveCsv(filters: Filters, { first, last }: Days) {
	const file = await (await request("GET", `/plays.csv${query(filters)}`)).blob();
	const href = URL.createObjectURL(file);

	Object.assign(document.createElement("a"), {
		href,
		download: words.fileName(first, last),
	}).click();
	URL.revokeObjectURL(href);
}

/** The chosen wall's, or the one that all walls share, or else the browser's. */
function zoneFor(walls: Wall[], chosen: string) {
	const [zone, other] = new Set(
		walls.filter(({ name }) => !chosen || name === chosen).map(({ timezone }) => timezone),
	);

	return zone && !other ? zone : Intl.DateTimeFormat().resolvedOptions().timeZone;
}

function Report({ walls }: { walls: Wall[] }) {
	const playlists = useList<Playlist>("/playlists", { kinds: ["playlist"] });
	const form = useForm({ wall: "", playlist: "", period: "week" as Period, first: "", last: "" });
	const [edition, setEdition] = useState(0);
	const download = useAction();
	const { wall, playlist, period } = form.values;
	const zone = zoneFor(walls, wall);
	const { first, last } = period === "chosen" ? form.values : daysOf(period, zone);
	const backwards = isDay(first) && isDay(last) && last < first;
	const filters = { wall, playlist, ...instantsOf({ first, last }, zone) };
	const choose = (days: Partial<Days & { period: Period }>) =>
		form.change({ first, last, period: "chosen", ...days });

	return (
		<>
			<PageHeader title={words.title}>
				<button type="button" onClick={() => setEdition(edition + 1)}>
					<RefreshCw aria-hidden />
					{words.filters.refresh}
				</button>
				<button
					type="button"
					class="primary"
					disabled={backwards}
					aria-busy={download.busy}
					onClick={() => download.run(() => saveCsv(filters, { first, last }))}
				>
					<Download aria-hidden />
					{words.download}
				</button>
			</PageHeader>
			<Failure error={download.error} />
			<Section title={words.filters.title} about={words.filters.about(zone)}>
				<div class="fields reports-filters">
					<SelectField
						{...form.bind("wall")}
						label={strings.common.wall}
						options={[["", words.filters.allWalls], ...byName(walls)]}
					/>
					<SelectField
						{...form.bind("playlist")}
						label={words.filters.playlist}
						options={[["", words.filters.allPlaylists], ...byName(playlists.value)]}
					/>
					<SelectField
						label={words.filters.period}
						options={words.filters.periods}
						value={period}
						onChange={(next) => choose({ period: next })}
					/>
					<TextField
						type="date"
						label={words.filters.from}
						value={first}
						onChange={(day) => choose({ first: day })}
					/>
					<TextField
						type="date"
						label={words.filters.to}
						value={last}
						onChange={(day) => choose({ last: day })}
						error={backwards ? words.filters.backwards : null}
					/>
				</div>
			</Section>
			{!backwards && <Results key={query({ ...filters, edition })} filters={filters} zone={zone} />}
		</>
	);
}

function View() {
	const walls = useList<Wall>("/walls", { kinds: ["wall"] });

	return <Loaded from={walls}>{(list) => <Report walls={list} />}</Loaded>;
}

export const reportsPage: Page = { id: "reports", title: words.title, Icon: ChartColumn, View };
