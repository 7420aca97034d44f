// Small choices that outlast a visit. A browser that forbids storage merely forgets them.

export function recall(key: string): string | null {
	try {
		return localStorage.getItem(`lampwall.${key}`);
	} catch {
		return null;
	}
}

export function remember(key: string, value: string | null) {
	try {
		if (value === null) localStorage.removeItem(`lampwall.${key}`);
		else localStorage.setItem(`lampwall.${key}`, value);
	} catch {}
}
