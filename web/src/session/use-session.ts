import { createContext } from "preact";
import { useContext, useLayoutEffect, useMemo, useState } from "preact/hooks";
import { Api } from "../api/client";
import { loadToken, storeToken, takeLinkToken } from "./token";

export const ApiContext = createContext<Api | null>(null);

export function useApi(): Api {
	const api = useContext(ApiContext);

	if (!api) throw new Error("useApi() needs a signed-in session above it");
	return api;
}

/** `api` is null while signed out; `rejected` says that the server ended the session. */
export function useSession() {
	const [token, setToken] = useState(() => takeLinkToken() ?? loadToken());
	const [rejectedToken, setRejectedToken] = useState<string | null>(null);
	const rejected = token !== null && token === rejectedToken;
	const valid = rejected ? null : token;

	useLayoutEffect(() => storeToken(valid), [valid]);

	// A link opened in this tab changes only the fragment, and loads nothing.
	useLayoutEffect(() => {
		const follow = () => {
			const linked = takeLinkToken();

			if (linked) setToken(linked);
		};

		addEventListener("hashchange", follow);
		return () => removeEventListener("hashchange", follow);
	}, []);

	const api = useMemo(
		() => (valid ? new Api(valid, () => setRejectedToken(valid)) : null),
		[valid],
	);

	return {
		api,
		rejected,
		signIn(accepted: string) {
			setRejectedToken(null);
			setToken(accepted);
		},
		signOut: () => setToken(null),
	};
}
