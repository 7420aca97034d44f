// The parts of the library that a playlist's editor shows too.
import { ImageOff } from "lucide-preact";
import { useState } from "preact/hooks";
import { API_ROOT, path } from "../api/client";
import type { Media } from "../api/schema";
import { useList } from "../api/use-fetch";
import { strings } from "../strings";
import { Uploads } from "../ui/uploads";

export const useMedia = () => useList<Media>("/media", { kinds: ["media"] });

/** Give it the file's digest as a key, so that a replacement gets a new try. */
export function MediaThumbnail({ file }: { file: Media }) {
	const [broken, setBroken] = useState(false);

	if (broken) return <ImageOff aria-hidden />;
	return (
		<img
			// A page reuses a picture whose address it knows, whatever the server says of caching.
			src={API_ROOT + path`/media/${file.name}/thumbnail.png?version=${file.sha256}`}
			alt=""
			loading="lazy"
			style={{ imageRendering: Math.max(file.width, file.height) < 160 ? "pixelated" : "auto" }}
			onError={() => setBroken(true)}
		/>
	);
}

export function MediaUploads(props: { files: Media[]; onUploaded?(name: string): void }) {
	return (
		<Uploads
			collection="media"
			names={props.files.map(({ name }) => name)}
			title={strings.media.drop}
			hint={strings.media.formats}
			onUploaded={props.onUploaded}
		/>
	);
}
