import { useId, useRef } from "preact/hooks";
import { MediaThumbnail, MediaUploads, useMedia } from "../media/library";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { reword } from "../ui/refusal";
import { Failure } from "../ui/states";
import type { Control } from "./controls";

/** Chooses a file by its picture, or takes a new one. */
export const MediaPicker: Control<string> = ({ label, error, value, onChange }) => {
	const files = useMedia().value ?? [];
	const group = useId();
	// An upload ends long after it began, and other fields may have been changed since.
	const choose = useRef(onChange);

	choose.current = onChange;
	return (
		<div class="stack">
			{files.length > 0 && (
				<div class="media-picker" role="radiogroup" aria-label={label}>
					{files.map((file) => (
						<label key={file.name}>
							<input
								type="radio"
								name={group}
								checked={file.name === value}
								onChange={() => onChange(file.name)}
							/>
							<span class="media-choice">
								<MediaThumbnail key={file.sha256} file={file} />
							</span>
							<bdi class="one-line note">{file.name}</bdi>
						</label>
					))}
				</div>
			)}
			<Failure
				error={error && (value ? reword(error, label) : strings.playlists.controls.chooseFile)}
			/>
			{useCan("editor") && (
				<MediaUploads files={files} onUploaded={(name) => choose.current(name)} />
			)}
		</div>
	);
};
