import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { explain } from "../api/client";

interface Polled<T> {
	/** The last answer, kept through failures. */
	value?: T;
	error?: string;
}

/**
 * Calls `load`, which must keep its identity between renders, `pauseMs` after each answer.
 * `refresh` asks again at once, and discards any answer that is still on its way.
 */
export function usePoll<T>(load: () => Promise<T>, pauseMs: number) {
	const [state, setState] = useState<Polled<T>>({});
	const round = useRef(0);
	const timer = useRef<number>();

	const cancel = useCallback(() => {
		clearTimeout(timer.current);
		round.current++;
	}, []);

	const refresh = useCallback(async () => {
		cancel();

		const mine = round.current;
		const answer: Polled<T> = await load().then(
			(value) => ({ value }),
			(error) => ({ error: explain(error) }),
		);

		if (mine !== round.current) return;
		setState(({ value }) => ({ value, ...answer }));
		timer.current = setTimeout(refresh, pauseMs);
	}, [load, pauseMs, cancel]);

	useEffect(() => {
		refresh();
		return cancel;
	}, [refresh, cancel]);

	return { ...state, refresh };
}
