import { useState } from "preact/hooks";

/** Runs what the user asked for, and keeps the reason if it failed. */
export function useAction() {
	const [busy, setBusy] = useState(false);
	const [error, setError] = useState<Error | null>(null);

	async function run(work: () => Promise<unknown>) {
		setBusy(true);
		setError(null);
		try {
			await work();
		} catch (failure) {
			setError(failure instanceof Error ? failure : new Error(String(failure)));
		}
		setBusy(false);
	}

	return { run, busy, error };
}
