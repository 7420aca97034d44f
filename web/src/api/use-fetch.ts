import { useEffect, useMemo, useState } from "preact/hooks";
import { ApiError, request } from "./client";
import { onChange } from "./events";

export interface Fetched<T> {
	/** The last answer, kept while the server is out of reach. */
	value?: T;
	etag?: string | null;
	error?: ApiError;
	/** Resolves once `value` is newer than the call. */
	refresh(): Promise<void>;
}

interface Options {
	/** Fetches again when a resource of one of these kinds changes. */
	kinds?: string[];
	/** And this long after each answer, for what changes with time alone. */
	pollMs?: number;
	/** Shows the last URL's answer until this one's comes. */
	keep?: boolean;
}

/** No answer, or no session: neither says that the last value is wrong. */
const PASSING: unknown[] = [0, 401];

type Answer<T> = Omit<Fetched<T>, "refresh">;

async function ask<T>(url: string): Promise<Answer<T>> {
	try {
		const response = await request("GET", url);

		return { value: await response.json(), etag: response.headers.get("ETag") };
	} catch (error) {
		return { error: error instanceof ApiError ? error : new ApiError(0) };
	}
}

/** Runs `work` once at a time. All who ask during a run share the next one. */
function coalesce(work: () => Promise<void>) {
	let running = Promise.resolve();
	let waiting: Promise<void> | undefined;

	return () => {
		waiting ??= running.then(() => {
			waiting = undefined;
			running = work();
			return running;
		});
		return waiting;
	};
}

/** `load` must be the same for as long as `url` is. */
function useAnswer<T>(
	url: string | null,
	load: (url: string) => Promise<Answer<T>>,
	options: Options,
): Fetched<T> {
	const { pollMs, keep } = options;
	const kinds = options.kinds?.join() ?? "";
	const [state, setState] = useState<Answer<T> & { url?: string }>({});

	const fetcher = useMemo(() => {
		let timer: number | undefined;
		let stopped = false;
		const refresh = coalesce(async () => {
			clearTimeout(timer);
			if (stopped || url === null) return;

			const answer = await load(url);

			if (stopped) return;
			setState((last) => ({
				...(PASSING.includes(answer.error?.status) && last.url === url && last),
				...answer,
				url,
			}));
			if (pollMs && !document.hidden) timer = setTimeout(refresh, pollMs);
		});

		return {
			refresh,
			stop() {
				stopped = true;
			},
		};
	}, [url, pollMs]);

	useEffect(() => {
		fetcher.refresh();
		return fetcher.stop;
	}, [fetcher]);

	useEffect(
		() =>
			onChange((kind) => {
				if (kind === null || kinds.split(",").includes(kind)) fetcher.refresh();
			}),
		[fetcher, kinds],
	);

	return { ...((keep || state.url === url) && state), refresh: fetcher.refresh };
}

/** Keeps up with a GET. A null `url` fetches nothing. */
export function useFetch<T>(url: string | null, options: Options = {}): Fetched<T> {
	return useAnswer(url, ask<T>, options);
}

/** Keeps up with the items of a collection. */
export function useList<T>(url: string | null, options: Options): Fetched<T[]> {
	const list = useFetch<{ items: T[] }>(url, options);

	return { ...list, value: list.value?.items };
}

/** Keeps up with collections that are drawn as one. Any that is refused is undefined. */
export function useLists<T extends unknown[][]>(urls: string[], options: Options) {
	async function askAll(): Promise<Answer<Partial<T>>> {
		const answers = await Promise.all(urls.map(ask<{ items: unknown[] }>));
		const { error } = answers.find((answer) => answer.error) ?? {};

		if (PASSING.includes(error?.status)) return { error };
		return { error, value: answers.map(({ value }) => value?.items) as Partial<T> };
	}

	return useAnswer(urls.join(" "), askAll, options);
}
