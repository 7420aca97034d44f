import { Images } from "lucide-preact";
import { path, request } from "../api/client";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { DeleteButton } from "../ui/dialog";
import { DownloadButton } from "../ui/download";
import { type Page, PageHeader } from "../ui/page";
import { Empty, Loaded } from "../ui/states";
import { Tile } from "../ui/tile";
import { MediaThumbnail, MediaUploads, useMedia } from "./library";

const words = strings.media;

function View() {
	const library = useMedia();
	const canEdit = useCan("editor");

	return (
		<>
			<PageHeader title={words.title} />
			{canEdit && <MediaUploads files={library.value ?? []} />}
			<Loaded from={library}>
				{(files) =>
					files.length === 0 ? (
						<Empty Icon={Images} {...words.empty} />
					) : (
						<ul class="tiles">
							{files.map((file) => (
								<Tile
									key={file.name}
									name={file.name}
									note={words.summary(file)}
									picture={<MediaThumbnail key={file.sha256} file={file} />}
								>
									<DownloadButton url={path`/media/${file.name}/file`} file={file.name} />
									{canEdit && (
										<DeleteButton
											name={file.name}
											onDelete={() => request("DELETE", path`/media/${file.name}`)}
										/>
									)}
								</Tile>
							))}
						</ul>
					)
				}
			</Loaded>
		</>
	);
}

export const mediaPage: Page = { id: "media", title: words.title, Icon: Images, View };
