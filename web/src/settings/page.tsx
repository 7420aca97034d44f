import { Settings } from "lucide-preact";
import { useContext } from "preact/hooks";
import type { Session } from "../api/schema";
import { SessionContext } from "../session/use-session";
import { strings } from "../strings";
import { type Page, PageHeader } from "../ui/page";
import { href } from "../ui/router";
import { Accounts } from "./accounts";
import { Backup } from "./backup";
import { Changes } from "./changes";
import { Inputs } from "./inputs";
import { Password } from "./password";
import { Reference } from "./reference";
import "./settings.css";

const words = strings.settings;
const forAdmins = ({ role }: Session) => role === "admin";
const forUsers = ({ kind }: Session) => kind === "user";
const forAll = () => true;

const parts = [
	{ id: "accounts", Part: Accounts, shown: forAdmins },
	{ id: "password", Part: Password, shown: forUsers },
	{ id: "inputs", Part: Inputs, shown: forAll },
	{ id: "backup", Part: Backup, shown: forAdmins },
	{ id: "changes", Part: Changes, shown: forAdmins },
	{ id: "reference", Part: Reference, shown: forAll },
] as const;

function View({ path }: { path: string[] }) {
	const session = useContext(SessionContext);
	const offered = parts.filter(({ shown }) => session && shown(session));
	const current = offered.find(({ id }) => id === path[0]) ?? offered[0];

	return (
		<>
			<PageHeader title={words.title} />
			<nav class="settings-tabs" aria-label={words.title}>
				{offered.map(({ id }) => (
					<a key={id} href={href("settings", id)} aria-current={id === current?.id && "page"}>
						{words[id].title}
					</a>
				))}
			</nav>
			{current && <current.Part />}
		</>
	);
}

export const settingsPage: Page = { id: "settings", title: words.title, Icon: Settings, View };
