import { useRef, useState } from "preact/hooks";
import { useAction } from "./use-action";

/**
 * A field's props, for a setting that acts as it is moved. One `save` runs at a time and the
 * newest value follows it, so a dragged slider ends where it was let go. `save` resolves once
 * `stored` shows the change.
 */
export function useLiveValue<T>(stored: T, save: (value: T) => Promise<unknown>) {
	const { run, error } = useAction();
	const [draft, setDraft] = useState<{ value: T }>();
	const wanted = useRef<{ value: T }>();

	async function drain() {
		try {
			for (let sent: { value: T } | undefined; wanted.current && sent !== wanted.current; ) {
				sent = wanted.current;
				await save(sent.value);
			}
		} finally {
			wanted.current = undefined;
			setDraft(undefined);
		}
	}

	function onChange(value: T) {
		const idle = !wanted.current;

		wanted.current = { value };
		setDraft(wanted.current);
		if (idle) run(drain);
	}

	return { value: draft ? draft.value : stored, onChange, error };
}
