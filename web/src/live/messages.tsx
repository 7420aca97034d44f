// "Show this message now", which the API calls an alert.
import { useEffect } from "preact/hooks";
import { path, request } from "../api/client";
import type { LiveAlert, Wall } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useFailures } from "../playlists/failures";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { duration } from "../strings/format";
import { SelectField, TextField } from "../ui/fields";
import { Failure } from "../ui/states";
import { toastFailure } from "../ui/toast";
import { useForm } from "../ui/use-form";
import { alertTitle } from "./now-playing";

const LENGTHS_MS = [10_000, 60_000, 600_000, 3_600_000];
const COUNTDOWN_MS = 1000;
const words = strings.live.message;

export function MessageForm({ wall }: { wall: Wall }) {
	const form = useForm({ text: "", length: "" });

	async function send() {
		const { text, length } = form.values;

		await request("POST", path`/walls/${wall.name}/alerts`, {
			text,
			duration_ms: Number(length) || undefined,
			replace: true,
		});
		form.change({ text: "" });
	}

	return (
		<form class="message-form" onSubmit={form.submit(send)}>
			<TextField
				{...form.bind("text")}
				label={words.label}
				placeholder={words.placeholder}
				required
			/>
			<SelectField
				{...form.bind("length", "duration_ms")}
				label={words.length}
				options={[
					["", words.untilDismissed],
					...LENGTHS_MS.map((ms): [string, string] => [String(ms), duration(ms)]),
				]}
			/>
			<button type="submit" class="primary" aria-busy={form.busy}>
				{words.submit}
			</button>
			<Failure error={form.otherError()} />
		</form>
	);
}

export function AlertList({ wall }: { wall: Wall }) {
	const canEdit = useCan("editor");
	const { value: alerts = [], refresh } = useList<LiveAlert>(path`/walls/${wall.name}/alerts`, {
		kinds: ["alert"],
	});
	const failures = useFailures("alert");

	// Time runs out with no change to hear of.
	useEffect(() => {
		const timer = alerts.length ? setTimeout(refresh, COUNTDOWN_MS) : undefined;

		return () => clearTimeout(timer);
	}, [alerts, refresh]);

	if (alerts.length === 0) return null;
	return (
		<ul class="alerts" aria-label={words.list}>
			{alerts.map((alert) => {
				const turn = alert.walls[wall.name];
				const failure = failures.find(
					({ playlist, skipped }) => skipped && playlist === alert.name,
				);

				return (
					<li key={alert.name}>
						{turn && <span class="badge warn">{words.states[turn.state]}</span>}
						<bdi class="one-line">{alertTitle(alert)}</bdi>
						{failure && <span class="note">{failure.detail}</span>}
						{turn?.remaining_ms != null && (
							<span class="note">{words.left(turn.remaining_ms)}</span>
						)}
						{canEdit && (
							<button
								type="button"
								aria-label={words.dismissNamed(alertTitle(alert))}
								onClick={() => request("DELETE", path`/alerts/${alert.name}`).catch(toastFailure)}
							>
								{words.dismiss}
							</button>
						)}
					</li>
				);
			})}
		</ul>
	);
}
