// Users and tokens, which differ only in that a user has a password and a token has a secret.
import { Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import type { Role, Token } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { dateTime } from "../strings/format";
import { CopyBox } from "../ui/buttons";
import { Dialog, FormDialog } from "../ui/dialog";
import { SelectField, TextField } from "../ui/fields";
import { bindName, createNamed } from "../ui/naming";
import { Section } from "../ui/page";
import { editAndDelete } from "../ui/row-actions";
import { Loaded } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { useForm } from "../ui/use-form";

const { common } = strings;
const words = strings.settings.accounts;
const KINDS = { users: "user", tokens: "token" };

type Collection = keyof typeof KINDS;
type Account = Token;

interface DialogProps {
	collection: Collection;
	/** Null adds one. */
	account: Account | null;
	onSaved(account: Account): void;
	onClose(): void;
}

function AccountDialog({ collection, account, onSaved, onClose }: DialogProps) {
	const form = useForm({
		name: account?.name ?? "",
		role: account?.role ?? ("editor" as Role),
		password: "",
	});
	const { name, role, password } = form.values;

	async function save() {
		const method = collection === "users" ? "PATCH" : "PUT";
		const body = { role, password: password || undefined };
		const url = path`/${collection}/${name.trim()}`;
		const response = await (account ? request(method, url, body) : createNamed(url, body));

		onSaved(await response.json());
	}

	return (
		<FormDialog
			title={account ? common.editNamed(account.name) : words[collection].add}
			action={account ? common.save : common.create}
			form={form}
			onSubmit={save}
			onClose={onClose}
		>
			{!account && <TextField {...bindName(form)} />}
			<SelectField
				{...form.bind("role")}
				label={words.role}
				options={common.roles}
				hint={words.roleHints[role]}
			/>
			{collection === "users" && (
				<TextField
					{...form.bind("password")}
					label={account ? words.newPassword : words.password}
					hint={account ? words.keepPassword : words.passwordHint}
					type="password"
					autocomplete="new-password"
					required={!account}
				/>
			)}
		</FormDialog>
	);
}

function Secret({ name, token, onClose }: { name: string; token: string; onClose(): void }) {
	return (
		<Dialog title={words.secret.title(name)} onClose={onClose}>
			<div class="stack">
				<p>{words.secret.body}</p>
				<CopyBox text={token} />
				<button type="button" class="primary" onClick={onClose}>
					{words.secret.done}
				</button>
			</div>
		</Dialog>
	);
}

function AccountList({ collection }: { collection: Collection }) {
	const { title, about, empty, add, warning } = words[collection];
	const accounts = useList<Account>(`/${collection}`, { kinds: [KINDS[collection]] });
	const [editing, setEditing] = useState<Account | null>();
	const [saved, setSaved] = useState<Account>();
	const columns: Column<Account>[] = [
		{ title: common.name, cell: ({ name }) => name },
		{ title: words.role, cell: ({ role }) => common.roles[role] },
		{ title: words.created, cell: ({ created }) => dateTime(created) },
		editAndDelete<Account>(collection, warning, setEditing),
	];

	return (
		<Section
			title={title}
			about={about}
			actions={
				<button type="button" onClick={() => setEditing(null)}>
					<Plus aria-hidden /> {add}
				</button>
			}
		>
			<Loaded from={accounts}>
				{(rows) =>
					rows.length ? (
						<Table label={title} columns={columns} rows={rows} rowKey={({ name }) => name} />
					) : (
						<p class="banner">{empty}</p>
					)
				}
			</Loaded>
			{editing !== undefined && (
				<AccountDialog
					collection={collection}
					account={editing}
					onSaved={setSaved}
					onClose={() => setEditing(undefined)}
				/>
			)}
			{editing === undefined && saved?.token && (
				<Secret name={saved.name} token={saved.token} onClose={() => setSaved(undefined)} />
			)}
		</Section>
	);
}

export function Accounts() {
	return (
		<>
			<AccountList collection="users" />
			<AccountList collection="tokens" />
		</>
	);
}
