import { Download, Upload } from "lucide-preact";
import { useState } from "preact/hooks";
import { API_ROOT, query, upload } from "../api/client";
import type { Restore } from "../api/schema";
import { strings } from "../strings";
import { FormDialog } from "../ui/dialog";
import { DropZone } from "../ui/drop-zone";
import { SwitchField } from "../ui/fields";
import { Section } from "../ui/page";
import { useForm } from "../ui/use-form";

const { download, restore } = strings.settings.backup;

function RestoreDialog({ onDone, onClose }: { onDone(result: Restore): void; onClose(): void }) {
	const form = useForm({ file: undefined as File | undefined, keepNodes: false });
	const [sent, onProgress] = useState(0);

	async function send() {
		const { file, keepNodes } = form.values;
		const url = `/restore${query({ keep: keepNodes ? "nodes" : null })}`;

		if (!file) throw new Error(strings.common.noFile);
		onDone(await upload("POST", url, file, { onProgress }));
	}

	return (
		<FormDialog
			title={restore.action}
			action={restore.submit}
			danger
			form={form}
			onSubmit={send}
			onClose={onClose}
		>
			<p class="banner warn">{restore.warning}</p>
			<DropZone
				title={form.values.file?.name ?? restore.file}
				onFiles={([file]) => form.change({ file })}
			/>
			<SwitchField
				{...form.bind("keepNodes")}
				label={restore.keepNodes}
				hint={restore.keepNodesHint}
			/>
			{form.busy && (
				<progress class="settings-progress" value={sent} aria-label={restore.progress} />
			)}
		</FormDialog>
	);
}

export function Backup() {
	const [asking, setAsking] = useState(false);
	const [result, setResult] = useState<Restore>();

	return (
		<>
			<Section
				title={download.title}
				about={download.about}
				actions={
					<a class="button primary" href={`${API_ROOT}/backup`} download>
						<Download aria-hidden /> {download.action}
					</a>
				}
			>
				<p class="banner">{download.secret}</p>
			</Section>
			<Section
				title={restore.title}
				about={restore.about}
				actions={
					<button type="button" onClick={() => setAsking(true)}>
						<Upload aria-hidden /> {restore.action}
					</button>
				}
			>
				{result && (
					<p class="banner good" role="status">
						{restore.done(result.created)} {result.join_key_changed && restore.newKey}
					</p>
				)}
				{asking && <RestoreDialog onDone={setResult} onClose={() => setAsking(false)} />}
			</Section>
		</>
	);
}
