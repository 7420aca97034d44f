import { LivePage } from "./live/page";
import { SignInPage } from "./session/sign-in";
import { ApiContext, useSession } from "./session/use-session";
import { Shell } from "./ui/shell";

export function App() {
	const { api, rejected, signIn, signOut } = useSession();

	if (!api) return <SignInPage rejected={rejected} onSignIn={signIn} />;
	return (
		<ApiContext.Provider value={api}>
			<Shell onSignOut={signOut}>
				<LivePage />
			</Shell>
		</ApiContext.Provider>
	);
}
