import type { Alert, Now, Wall } from "../api/schema";
import { strings } from "../strings";
import { dateTime } from "../strings/format";
import { itemTitle } from "../ui/item-title";

const words = strings.live.now;

export const alertTitle = ({ item, playlist }: Pick<Alert, "item" | "playlist">) =>
	item ? itemTitle(item) : (playlist ?? "");

function reason(wall: Wall, now: Now): string {
	if (now.reason === "alert" || now.reason === "input") return words.reasons[now.reason];
	if (wall.blackout) return words.reasons.blackout;
	if (wall.frozen) return words.reasons.frozen;
	if (now.reason !== "schedule" && now.reason !== "off") return words.reasons[now.reason];

	const beaten = now.beat.filter(({ by }) => by === now.schedule).map(({ schedule }) => schedule);

	return `${words.scheduled(now.schedule ?? "")} ${beaten.length ? words.beats(beaten) : ""}`;
}

/** What plays now, why, and what is next. */
export function NowPlaying({ wall, now }: { wall: Wall; now: Now }) {
	const { alert, item, index, playlist, next, until, brightness_schedule: dimmer } = now;
	const idle = now.reason === "off" ? words.off : words.nothing;
	const interruption = alert ? alertTitle(alert) : now.inputs[0]?.name;

	return (
		<dl class="now">
			<div>
				<dt>{words.title}</dt>
				<dd class="one-line now-main">
					<bdi>{interruption ?? (item ? itemTitle(item) : idle)}</bdi>
				</dd>
				{!interruption && index !== null && playlist && (
					<dd class="note one-line">{words.place(index, playlist)}</dd>
				)}
			</div>
			<div>
				<dt>{words.why}</dt>
				<dd>{reason(wall, now)}</dd>
				{dimmer && now.reason !== "off" && (
					<dd class="note">{words.dimmed(dimmer, now.brightness)}</dd>
				)}
			</div>
			<div>
				<dt>{words.next}</dt>
				{next && until ? (
					<>
						<dd class="one-line now-main">
							<bdi>{next.playlist ?? (next.reason === "off" ? words.off : words.dark)}</bdi>
						</dd>
						<dd class="note">{words.from(dateTime(until, wall.timezone), wall.timezone)}</dd>
					</>
				) : (
					<dd>{words.noChange}</dd>
				)}
			</div>
		</dl>
	);
}
