import { useEffect } from "preact/hooks";
import { followServer } from "./api/events";
import { pages } from "./pages";
import { SignInAgain, SignInPage } from "./session/sign-in";
import { SessionContext, useSession } from "./session/use-session";
import { Shell } from "./ui/shell";

export function App() {
	const { session, ended, notice, signIn, signOut } = useSession();

	useEffect(() => (session && !ended ? followServer() : undefined), [session, ended]);

	if (session === undefined) return null;
	if (session === null) return <SignInPage notice={notice} onSignIn={signIn} />;
	return (
		<SessionContext.Provider value={session}>
			{/* Someone else who signs in starts afresh. */}
			<Shell
				key={`${session.role} ${session.name}`}
				pages={pages}
				session={session}
				onSignOut={signOut}
			/>
			{ended && <SignInAgain onSignIn={signIn} />}
		</SessionContext.Provider>
	);
}
