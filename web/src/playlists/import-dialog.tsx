import { useState } from "preact/hooks";
import { path, query, request, upload } from "../api/client";
import type { MessageImport, Playlist } from "../api/schema";
import { strings } from "../strings";
import { Dialog } from "../ui/dialog";
import { DropZone } from "../ui/drop-zone";
import { SelectField, TextField } from "../ui/fields";
import { itemTitle } from "../ui/item-title";
import { href } from "../ui/router";
import { Failure } from "../ui/states";
import { useAction } from "../ui/use-action";
import { useForm } from "../ui/use-form";

const SAMPLES = 3;
const words = strings.playlists.import;

interface Imported {
	url: string;
	name: string;
	/** It made the playlist. */
	created: boolean;
	report: MessageImport;
	playlist: Playlist;
	etag: string | null;
}

async function undo({ url, created, report, playlist, etag }: Imported) {
	const items = [...playlist.items];

	items.splice(report.total - report.imported, report.imported);
	if (created && items.length === 0) await request("DELETE", url, undefined, { etag });
	else await request("PATCH", url, { items }, { etag });
}

function Result({ done, onUndone }: { done: Imported; onUndone(): void }) {
	const { report, playlist, name } = done;
	const { run, error } = useAction();
	const samples = playlist.items
		.slice(report.total - report.imported, report.total)
		.slice(0, SAMPLES);

	return (
		<div class="stack">
			<p class="banner good" role="status">
				{words.done(report.imported, name)}
			</p>
			<ul>
				{samples.map((item, index) => (
					<li key={index}>
						<bdi>{itemTitle(item)}</bdi>
					</li>
				))}
			</ul>
			<p>{report.charset_guessed ? words.guessed(report.charset) : words.read(report.charset)}</p>
			{!!report.ignored_columns?.length && <p>{words.ignored(report.ignored_columns)}</p>}
			{(report.header_line ?? 1) > 1 && <p>{words.titled(report.header_line ?? 1)}</p>}
			<Failure error={error} />
			<div class="row dialog-actions">
				<button type="button" onClick={() => run(() => undo(done).then(onUndone))}>
					{words.undo}
				</button>
				<a class="button primary" href={href("playlists", name)}>
					{words.open}
				</a>
			</div>
		</div>
	);
}

interface Props {
	names: string[];
	onClose(): void;
}

function Steps({ names, onClose }: Props) {
	const form = useForm({ name: "", charset: "" });
	const [file, setFile] = useState<File>();
	const [done, setDone] = useState<Imported>();
	const name = form.values.name.trim();
	const created = !names.includes(name);

	function take([chosen]: File[]) {
		setFile(chosen);
		if (chosen && !name) form.change({ name: chosen.name.replace(/\.\w+$/, "") });
	}

	async function send() {
		if (!file) throw new Error(words.noFile);

		const url = path`/playlists/${name}`;
		const report = await upload<MessageImport>(
			"POST",
			`${url}/import${query({ charset: form.values.charset })}`,
			file,
		);
		const stored = await request("GET", url);

		setDone({
			url,
			name,
			created,
			report,
			playlist: await stored.json(),
			etag: stored.headers.get("ETag"),
		});
	}

	if (done) return <Result done={done} onUndone={() => setDone(undefined)} />;
	return (
		<form class="stack" onSubmit={form.submit(send)}>
			<DropZone title={file?.name ?? words.drop} hint={words.formats} onFiles={take} />
			<TextField
				{...form.bind("name")}
				label={words.into}
				hint={created ? words.intoNew : words.intoOld}
				required
			/>
			<SelectField {...form.bind("charset")} label={words.charset} options={words.charsets} />
			<Failure error={form.otherError()} />
			<div class="row dialog-actions">
				<div />
				<button type="button" onClick={onClose}>
					{strings.common.cancel}
				</button>
				<button type="submit" class="primary" aria-busy={form.busy}>
					{words.submit}
				</button>
			</div>
		</form>
	);
}

/** Makes a playlist from a file of messages, or adds them to one of `names`. */
export function ImportDialog(props: Props) {
	return (
		<Dialog title={words.title} onClose={props.onClose}>
			<Steps {...props} />
		</Dialog>
	);
}
