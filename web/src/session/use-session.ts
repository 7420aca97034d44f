import { createContext } from "preact";
import { useContext, useEffect, useLayoutEffect, useState } from "preact/hooks";
import { type ApiError, call, endSession, sessionEnded } from "../api/client";
import type { Session } from "../api/schema";
import { strings } from "../strings";
import { recall, remember } from "../ui/memory";
import { useStore } from "../ui/store";

const ROLES = ["viewer", "editor", "admin"] as const;
const RETRY_MS = 1000;

export type Credentials = { name: string; password: string } | { token: string };

export const SessionContext = createContext<Session | null>(null);

/** Whether the user has this role or a higher one. Pages leave out what it would refuse. */
export function useCan(role: Session["role"]): boolean {
	return ROLES.indexOf(useContext(SessionContext)?.role ?? "viewer") >= ROLES.indexOf(role);
}

/** Takes the token of a sign-in link out of the address bar and the history. */
function takeLinkToken(): string | null {
	const token = new URLSearchParams(location.hash.slice(1)).get("token");

	if (token !== null) history.replaceState(null, "", location.pathname + location.search);
	return token;
}

/**
 * `session` is undefined until known, and null while signed out; `notice` may say why. One that
 * has `ended` on the server is kept, so that its unsaved work can be.
 */
export function useSession() {
	const [state, setState] = useState<{ session?: Session | null; notice?: string }>({});
	const ended = useStore(sessionEnded);

	function begin(session: Session) {
		sessionEnded.set(false);
		setState({ session });
	}

	useEffect(() => {
		const start = (token: string | null) =>
			(token
				? call<Session>("POST", "/session", { token })
				: call<Session>("GET", "/session")
			).then(begin, ({ status, message }: ApiError) => {
				if (status === 0) setTimeout(start, RETRY_MS, token);
				else setState({ session: null, notice: token ? message : strings.signIn.ended });
			});
		const linked = takeLinkToken();
		// A link opened in this tab changes only the fragment, and loads nothing.
		const follow = () => {
			const token = takeLinkToken();

			if (token) start(token);
		};

		// Scripts cannot see the cookie, and asking without one would be an error.
		if (linked || recall("signed-in")) start(linked);
		else setState({ session: null });
		addEventListener("hashchange", follow);
	}, []);

	useLayoutEffect(() => {
		if (state.session !== undefined) remember("signed-in", state.session && !ended ? "yes" : null);
	}, [state.session, ended]);

	return {
		...state,
		ended,
		async signIn(credentials: Credentials) {
			begin(await call<Session>("POST", "/session", credentials));
		},
		async signOut() {
			await endSession();
			remember("signed-in", null);
			setState({ session: null });
		},
	};
}
