// A playlist as it is being edited, beside the stored one that it began as.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { ApiError, type Conditions, path, request } from "../api/client";
import type { Playlist } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { useAction } from "../ui/use-action";
import type { Sequence } from "./draft";

export function useDraft(name: string) {
	const url = path`/playlists/${name}`;
	const stored = useFetch<Playlist>(url, { kinds: ["playlist"] });
	const [draft, setDraft] = useState<Sequence>();
	const [base, setBase] = useState<{ etag?: string | null; json?: string }>({});
	const [refusal, setRefusal] = useState<{ of: Sequence; error: Error }>();
	const { run, busy } = useAction();
	const json = useMemo(() => JSON.stringify(draft), [draft]);
	const dirty = json !== base.json;
	const outdated = !busy && !!stored.value && stored.etag !== base.etag;

	function takeStored() {
		if (!stored.value) return;

		const { items, shuffle, transition } = stored.value;
		const fresh = { items, shuffle, transition };

		setDraft(fresh);
		setBase({ etag: stored.etag, json: JSON.stringify(fresh) });
	}

	// With nothing to lose, it follows what others save.
	useLayoutEffect(() => {
		if (outdated && !dirty) takeStored();
	});

	async function put(sent: Sequence, conditions: Conditions) {
		setRefusal(undefined);
		try {
			const response = await request("PUT", url, sent, conditions);

			setBase({ etag: response.headers.get("ETag"), json });
		} catch (error) {
			// A clash shows by itself, once the stored playlist is read again.
			if (error instanceof ApiError && error.status !== 412) setRefusal({ of: sent, error });
		}
		await stored.refresh();
	}

	const save = (conditions: Conditions) => draft && !busy && run(() => put(draft, conditions));

	return {
		stored,
		draft,
		change: (changed: Sequence) => setDraft(changed),
		dirty,
		busy,
		/** Why the last save failed, until the next change. */
		refusal: refusal && refusal.of === draft ? refusal.error : null,
		/** Someone else has saved or deleted it since this draft began. */
		clash: (outdated && dirty) || (!busy && stored.error?.status === 404),
		takeStored,
		save: () => save({ etag: base.etag }),
		/** Replaces the version that the user has been shown, and no later one. */
		overwrite: () => save(stored.value ? { etag: stored.etag } : { create: true }),
	};
}

export type Editing = ReturnType<typeof useDraft>;
