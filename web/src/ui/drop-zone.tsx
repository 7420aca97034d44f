import { Upload } from "lucide-preact";
import { useEffect, useState } from "preact/hooks";
import { strings } from "../strings";
import "./drop-zone.css";

interface Props {
	/** What to drop, in a few words. */
	title: string;
	hint?: string;
	multiple?: boolean;
	onFiles(files: File[]): void;
}

const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");

/** Takes files that are dropped on it, or chosen in the browser's dialog. */
export function DropZone({ title, hint, multiple, onFiles }: Props) {
	const [over, setOver] = useState(false);

	// A file that misses the zone would otherwise open in place of the dashboard.
	useEffect(() => {
		const ignore = (event: DragEvent) => hasFiles(event) && event.preventDefault();

		addEventListener("dragover", ignore);
		addEventListener("drop", ignore);
		return () => {
			removeEventListener("dragover", ignore);
			removeEventListener("drop", ignore);
		};
	}, []);

	function take(list?: FileList | null) {
		setOver(false);
		if (list?.length) onFiles([...list].slice(0, multiple ? undefined : 1));
	}

	return (
		<label
			class="drop-zone"
			data-over={over}
			onDragOver={(event) => setOver(!!hasFiles(event))}
			onDragLeave={() => setOver(false)}
			onDrop={(event) => take(event.dataTransfer?.files)}
		>
			<Upload aria-hidden />
			<span class="drop-words">
				<strong>
					<bdi>{title}</bdi>
				</strong>
				{hint && <span class="note">{hint}</span>}
			</span>
			<span class="button">{multiple ? strings.uploads.chooseMany : strings.uploads.choose}</span>
			<input
				type="file"
				class="unseen"
				multiple={multiple}
				onChange={({ currentTarget }) => {
					take(currentTarget.files);
					currentTarget.value = ""; // so that the same file can be chosen again
				}}
			/>
		</label>
	);
}
