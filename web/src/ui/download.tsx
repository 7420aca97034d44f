import { Download } from "lucide-preact";
import { API_ROOT } from "../api/client";
import { strings } from "../strings";

/** Saves what the API has at `url`, as `file`. */
export function DownloadButton({ url, file }: { url: string; file: string }) {
	const label = strings.uploads.download(file);

	return (
		<a class="button icon quiet" href={API_ROOT + url} download={file} title={label}>
			<Download aria-hidden />
			<span class="unseen">{label}</span>
		</a>
	);
}
