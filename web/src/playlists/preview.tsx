import { Pause, Play, RotateCcw } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { ApiError, picture } from "../api/client";
import { strings } from "../strings";
import { IconButton } from "../ui/buttons";
import { LedView } from "../ui/led-view";
import { drawable, type Sequence } from "./draft";
import { previewUrl, type Surface } from "./surface";

/** For those who ask for less motion, it opens paused here, with scrolling text in sight. */
const STILL_MS = 2500;
const words = strings.playlists.preview;

interface Clock {
	start: number;
	pausedMs?: number;
}

const openingClock = (): Clock => ({
	start: Date.now(),
	pausedMs: matchMedia("(prefers-reduced-motion: reduce)").matches ? STILL_MS : undefined,
});

interface Props {
	shown: Sequence;
	/** It starts again when this changes, but not as the user types. */
	subject: unknown;
	surface: Surface;
	/** Why the server will not draw `shown`, or null once it does. */
	onRefusal(error: Error | null): void;
	/** Further controls. */
	children: ComponentChildren;
}

/** Plays what is being edited, as the server would draw it. */
export function Preview({ shown, subject, surface, onRefusal, children }: Props) {
	const [clock, setClock] = useState(openingClock);
	const [refused, setRefused] = useState<string>();
	const body = { ...shown, items: shown.items.map(drawable) };
	const content = useMemo(() => JSON.stringify([shown, surface]), [shown, surface]);
	const paused = clock.pausedMs !== undefined;
	const restart = () => setClock({ start: Date.now() });
	const elapsedMs = () => clock.pausedMs ?? Math.max(Date.now() - clock.start, 0);
	const newest = useRef(content);

	newest.current = content;
	useEffect(() => setClock(openingClock()), [subject]);

	/** Answers can come out of order, and only those about the newest draft count. */
	function judge(error: Error | null) {
		if (content !== newest.current) return;
		setRefused(error ? content : undefined);
		onRefusal(error);
	}

	async function load() {
		const time = { at: new Date(clock.start).toISOString(), t_ms: elapsedMs() };

		try {
			const frame = await picture("POST", previewUrl(surface, time), body);

			judge(null);
			return frame;
		} catch (error) {
			if (error instanceof ApiError && error.status >= 400 && error.status < 500) judge(error);
			throw error;
		}
	}

	return (
		<section class="card playlist-preview" aria-label={words.title}>
			<div class="stage" data-stale={refused === content}>
				<LedView
					size={surface}
					label={words.picture}
					maxHeight={0.22}
					load={refused === content ? null : load}
					stillOf={paused || shown.items.length === 0 ? content : undefined}
				/>
			</div>
			<div class="preview-controls">
				<IconButton
					Icon={paused ? Play : Pause}
					label={paused ? words.play : words.pause}
					onClick={() =>
						setClock(
							paused ? { start: Date.now() - elapsedMs() } : { ...clock, pausedMs: elapsedMs() },
						)
					}
				/>
				<IconButton Icon={RotateCcw} label={words.restart} onClick={restart} />
				{children}
			</div>
		</section>
	);
}
