import { createStore, useStore } from "./store";
import "./toast.css";

const STAY_MS = { good: 3500, bad: 10_000 };

const current = createStore<{ text: string; tone: keyof typeof STAY_MS } | null>(null);
let timer: number | undefined;

/** Says briefly that something was done. */
export function toast(text: string, tone: keyof typeof STAY_MS = "good") {
	current.set({ text, tone });
	clearTimeout(timer);
	timer = setTimeout(() => current.set(null), STAY_MS[tone]);
}

/** For a failure that has no field or dialog to stand in. */
export const toastFailure = (error: Error) => toast(error.message, "bad");

export function Toasts() {
	const shown = useStore(current);

	return (
		<div class="toasts" role="status">
			{shown && <p class={`toast ${shown.tone}`}>{shown.text}</p>}
		</div>
	);
}
