// The wall at any instant, and the server's reasons.
import { path, picture, query } from "../api/client";
import type { Now, Wall } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { strings } from "../strings";
import { clockTime } from "../strings/calendar";
import { itemTitle } from "../ui/item-title";
import { LedView } from "../ui/led-view";
import { Failure } from "../ui/states";
import { describeWin } from "./describe";
import { addMs, DAY_MS, dayOf, MINUTE_MS, toMs } from "./local-time";

/** What the answer depends on. */
export const DECIDERS = ["schedule", "wall", "playlist"];
/** So that a dimmed picture can still be made out. */
const FAINTEST = 0.25;
const words = strings.schedule.preview;
const live = strings.live.now;

function Reasons({ now }: { now: Now }) {
	const { reason, playlist, schedule, item, index, beat, brightness_schedule: dimmer } = now;
	const idle = reason === "off" ? live.off : live.nothing;

	return (
		<div class="schedule-reasons" aria-live="polite">
			<b>{playlist ? words.plays(playlist) : idle}</b>
			{item && index !== null && <p class="note one-line">{words.item(index, itemTitle(item))}</p>}
			<p>
				{reason === "schedule" || reason === "off"
					? live.scheduled(schedule ?? "")
					: live.reasons[reason]}
			</p>
			{beat.map((beaten) => (
				<p key={beaten.schedule}>{describeWin(beaten)}</p>
			))}
			{dimmer && reason !== "off" && <p>{live.dimmed(dimmer, now.brightness)}</p>}
		</div>
	);
}

interface Props {
	wall: Wall;
	present: Now;
	/** Null follows the present. */
	cursor: string | null;
	onCursor(local: string | null): void;
}

export function Preview({ wall, present, cursor, onCursor }: Props) {
	const url = path`/walls/${wall.name}`;
	const asked = useFetch<Now>(cursor && `${url}/now${query({ at: cursor })}`, {
		kinds: DECIDERS,
		keep: true,
	});
	const now = (cursor && asked.value) || present;
	const local = cursor ?? present.local_time;
	const [day, time] = [dayOf(local), clockTime(local)];
	const light = now.brightness && FAINTEST + ((1 - FAINTEST) * now.brightness) / 100;

	// A date passes through years such as 0002 as it is typed.
	function type({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
		if (input.validity.valid)
			onCursor(input.type === "date" ? `${input.value}T${time}` : `${day}T${input.value}`);
	}

	return (
		<section class="card schedule-preview" aria-label={words.title}>
			<div class="stage">
				<div style={{ opacity: light }}>
					<LedView
						size={wall}
						label={words.picture}
						load={() => picture("GET", `${url}/canvas.png${query({ at: now.at })}`)}
						stillOf={JSON.stringify(now)}
						maxHeight={0.2}
					/>
				</div>
			</div>
			<div class="stack">
				<div class="section-header">
					<h2>{words.title}</h2>
					{cursor ? (
						<button type="button" onClick={() => onCursor(null)}>
							{words.now}
						</button>
					) : (
						<span class="badge good">{words.live}</span>
					)}
				</div>
				<div class="schedule-instant">
					<input
						type="date"
						aria-label={words.day}
						required
						min="1900-01-01"
						max="2199-12-31"
						value={day}
						onInput={type}
					/>
					<input type="time" aria-label={words.time} required value={time} onInput={type} />
					<input
						type="range"
						aria-label={words.scrub}
						aria-valuetext={time}
						max={DAY_MS / MINUTE_MS - 1}
						value={(toMs(`${day}T${time}`) - toMs(day)) / MINUTE_MS}
						onInput={({ currentTarget }) =>
							onCursor(addMs(day, currentTarget.valueAsNumber * MINUTE_MS))
						}
					/>
				</div>
				{cursor && asked.error ? <Failure error={asked.error} /> : <Reasons now={now} />}
			</div>
		</section>
	);
}
