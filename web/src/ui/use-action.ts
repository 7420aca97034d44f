import { useState } from "preact/hooks";
import { explain } from "../api/client";

/** Runs what the user asked for, and keeps the reason if it failed. */
export function useAction() {
	const [busy, setBusy] = useState(false);
	const [error, setError] = useState<string | null>(null);

	async function run(work: () => Promise<void>) {
		setBusy(true);
		setError(null);
		try {
			await work();
		} catch (failure) {
			setError(explain(failure));
		}
		setBusy(false);
	}

	return { run, busy, error };
}
