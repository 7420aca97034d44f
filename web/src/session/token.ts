// Where the token is kept between visits, and how a sign-in link hands it over.

const KEY = "lampwall.token";

/** Takes the token of a sign-in link out of the address bar and the history. */
export function takeLinkToken(): string | null {
	const token = new URLSearchParams(location.hash.slice(1)).get("token");

	if (token !== null) history.replaceState(null, "", location.pathname + location.search);
	return token || null;
}

export function loadToken(): string | null {
	try {
		return localStorage.getItem(KEY);
	} catch {
		return null;
	}
}

export function storeToken(token: string | null) {
	try {
		if (token) localStorage.setItem(KEY, token);
		else localStorage.removeItem(KEY);
	} catch {
		// The browser forbids storage, so the session lasts as long as the page.
	}
}
