import { useEffect } from "preact/hooks";
import { followServer } from "./api/events";
import { pages } from "./pages";
import { SignInPage } from "./session/sign-in";
import { SessionContext, useSession } from "./session/use-session";
import { Shell } from "./ui/shell";

export function App() {
	const { session, notice, signIn, signOut } = useSession();

	useEffect(() => (session ? followServer() : undefined), [session]);

	if (session === undefined) return null;
	if (session === null) return <SignInPage notice={notice} onSignIn={signIn} />;
	return (
		<SessionContext.Provider value={session}>
			<Shell pages={pages} session={session} onSignOut={signOut} />
		</SessionContext.Provider>
	);
}
