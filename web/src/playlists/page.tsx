import { Copy, FileUp, ListVideo, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import type { Playlist } from "../api/schema";
import { useList } from "../api/use-fetch";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { IconButton } from "../ui/buttons";
import { DeleteButton } from "../ui/dialog";
import { type Page, PageHeader } from "../ui/page";
import { href } from "../ui/router";
import { Empty, Loaded } from "../ui/states";
import { Tile } from "../ui/tile";
import { PlaylistEditor } from "./editor";
import { useFailures } from "./failures";
import { ImportDialog } from "./import-dialog";
import { NewPlaylistDialog } from "./new-dialog";
import { useSurface } from "./surface";
import { Thumbnail } from "./thumbnail";
import { Variables } from "./variables";

const words = strings.playlists;

function Tiles({ playlists, onCopy }: { playlists: Playlist[]; onCopy(copy: Playlist): void }) {
	const canEdit = useCan("editor");
	const { surface } = useSurface();
	const failures = useFailures();

	return (
		<ul class="tiles">
			{playlists.map((playlist) => {
				const { name, items } = playlist;
				const failing = failures.filter((failure) => failure.playlist === name).length;

				return (
					<Tile
						key={name}
						name={name}
						link={href("playlists", name)}
						picture={
							items[0] && surface ? (
								<Thumbnail item={items[0]} surface={surface} />
							) : (
								<ListVideo aria-hidden />
							)
						}
						note={
							<>
								{words.summary(items.length, playlist.shuffle)}{" "}
								{failing > 0 && <span class="badge bad">{words.failures.badge(failing)}</span>}
							</>
						}
					>
						{canEdit && (
							<>
								<IconButton
									Icon={Copy}
									label={words.duplicate(name)}
									onClick={() => onCopy(playlist)}
								/>
								<DeleteButton
									name={name}
									onDelete={() => request("DELETE", path`/playlists/${name}`)}
								/>
							</>
						)}
					</Tile>
				);
			})}
		</ul>
	);
}

function List() {
	const playlists = useList<Playlist>("/playlists", { kinds: ["playlist"] });
	const [making, setMaking] = useState<{ copy?: Playlist }>();
	const [importing, setImporting] = useState(false);
	const canEdit = useCan("editor");
	const create = canEdit && (
		<button type="button" class="primary" onClick={() => setMaking({})}>
			<Plus aria-hidden />
			{words.create}
		</button>
	);

	return (
		<>
			<PageHeader title={words.title}>
				{canEdit && (
					<>
						<button type="button" onClick={() => setImporting(true)}>
							<FileUp aria-hidden />
							{words.import.title}
						</button>
						{!!playlists.value?.length && create}
					</>
				)}
			</PageHeader>
			<Loaded from={playlists}>
				{(list) =>
					list.length === 0 ? (
						<Empty Icon={ListVideo} {...words.empty}>
							{create}
						</Empty>
					) : (
						<Tiles playlists={list} onCopy={(copy) => setMaking({ copy })} />
					)
				}
			</Loaded>
			<Variables />
			{making && <NewPlaylistDialog {...making} onClose={() => setMaking(undefined)} />}
			{importing && (
				<ImportDialog
					names={playlists.value?.map(({ name }) => name) ?? []}
					onClose={() => setImporting(false)}
				/>
			)}
		</>
	);
}

export const playlistsPage: Page = {
	id: "playlists",
	title: words.title,
	Icon: ListVideo,
	View: ({ path: [name] }) => (name ? <PlaylistEditor key={name} name={name} /> : <List />),
};
