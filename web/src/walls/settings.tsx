import { path, request } from "../api/client";
import * as fields from "../api/fields";
import type { Playlist, Power, Wall } from "../api/schema";
import { useFetch, useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { byName, NumberField, SelectField } from "../ui/fields";
import { Section } from "../ui/page";
import { useUnsaved } from "../ui/router";
import { Failure } from "../ui/states";
import { toast } from "../ui/toast";
import { useForm } from "../ui/use-form";
import type { WallProps } from "./layout";
import { StandbyState } from "./standby";
import { TimeZoneField } from "./time-zone";

const ESTIMATE_POLL_MS = 2000;
const words = strings.walls.settings;

/** An emptied number is null, which restores its default. */
type Settings = { [K in keyof Wall]: Wall[K] extends number ? number | null : Wall[K] };

function Estimate({ wall }: { wall: Wall }) {
	const power = useFetch<Power>(path`/walls/${wall.name}/power`, {
		pollMs: ESTIMATE_POLL_MS,
	}).value;

	return (
		<p class="banner">
			{power ? words.estimate(power.amps) : strings.common.loading}{" "}
			{power && power.dimmed_to < 1 && words.dimmed(power.unlimited_amps, power.dimmed_to)}
		</p>
	);
}

/** Sends only what was changed. Another setting is one more field, tied in with `bind`. */
export function SettingsSection({ wall, refresh }: WallProps) {
	const canEdit = useCan("editor");
	const form = useForm<{ changes: Partial<Settings> }>({ changes: {} });
	const playlists = useList<Playlist>("/playlists", { kinds: ["playlist"] }).value;
	const { changes } = form.values;
	const values: Settings = { ...wall, ...changes };
	const dirty = JSON.stringify(values) !== JSON.stringify(wall);
	const bind = <K extends keyof Settings>(key: K) => ({
		value: values[key],
		onChange: (value: Settings[K]) => form.change({ changes: { ...changes, [key]: value } }),
		error: form.errorAt(key),
		disabled: !canEdit,
	});

	/** A playlist that a wall names cannot be deleted, so one that is not needed is let go. */
	function chooseFallback(on_lost: Wall["on_lost"]) {
		const likely = wall.standby_playlist ?? wall.default_playlist;

		form.change({
			changes: { ...changes, on_lost, standby_playlist: on_lost === "standby" ? likely : null },
		});
	}

	async function save() {
		await request("PATCH", path`/walls/${wall.name}`, changes).then(refresh);
		form.change({ changes: {} });
		toast(strings.common.saved);
	}

	useUnsaved(dirty);
	return (
		<Section title={words.title}>
			<form class="stack" onSubmit={form.submit(save)}>
				<div class="walls-columns">
					<TimeZoneField {...bind("timezone")} />
					<NumberField {...bind("fps")} label={words.fps} {...fields.Wall.fps.range} required />
					<NumberField
						{...bind("latitude")}
						label={words.latitude}
						hint={words.placeHint}
						unit={words.north}
						{...fields.Wall.latitude.range}
					/>
					<NumberField
						{...bind("longitude")}
						label={words.longitude}
						hint={words.signHint}
						unit={words.east}
						{...fields.Wall.longitude.range}
					/>
					<NumberField
						{...bind("budget_amps")}
						label={words.budget}
						hint={words.budgetHint}
						unit={words.amps}
						placeholder={words.noBudget}
						{...fields.Wall.budget_amps.range}
					/>
					<Estimate wall={wall} />
					<SelectField
						{...bind("on_lost")}
						onChange={chooseFallback}
						label={words.onLost}
						hint={words.onLostHint}
						options={words.fallbacks}
					/>
					{values.on_lost === "standby" && (
						<SelectField
							{...bind("standby_playlist")}
							value={values.standby_playlist ?? ""}
							onChange={(name) => bind("standby_playlist").onChange(name || null)}
							label={words.standby.playlist}
							hint={words.standby.hint}
							options={[["", words.standby.choose], ...byName(playlists)]}
							required
						/>
					)}
				</div>
				<StandbyState wall={wall} />
				<Failure error={form.otherError()} />
				{canEdit && (
					<div class="row">
						<button type="submit" class="primary" disabled={!dirty} aria-busy={form.busy}>
							{words.save}
						</button>
					</div>
				)}
			</form>
		</Section>
	);
}
