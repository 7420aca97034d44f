import { useState } from "preact/hooks";
import { strings } from "../strings";
import { itemTitle } from "../ui/item-title";
import type { Sequence } from "./draft";
import { NewPlaylistDialog } from "./new-dialog";
import type { Editing } from "./use-draft";

const words = strings.playlists.clash;

/** The choice to make when someone else has changed what is being edited. */
export function Clash({
	name,
	draft,
	editing,
}: {
	name: string;
	draft: Sequence;
	editing: Editing;
}) {
	const theirs = editing.stored.value;
	const [copying, setCopying] = useState(false);

	return (
		<div class="banner warn stack playlist-clash">
			<p role="alert">
				<strong>{theirs ? words.changed : words.deleted}</strong> {words.kept}
			</p>
			{theirs && <p>{words.theirs(theirs.items.map(itemTitle))}</p>}
			<div class="row">
				<button type="button" onClick={editing.overwrite}>
					{theirs ? words.overwrite : words.restore}
				</button>
				{theirs && (
					<button type="button" onClick={editing.takeStored}>
						{words.discard}
					</button>
				)}
				<button type="button" onClick={() => setCopying(true)}>
					{words.copy}
				</button>
			</div>
			{copying && <NewPlaylistDialog copy={{ ...draft, name }} onClose={() => setCopying(false)} />}
		</div>
	);
}
