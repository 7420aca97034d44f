// One font's page.
import { Copy } from "lucide-preact";
import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import type { Font } from "../api/schema";
import { useFetch } from "../api/use-fetch";
import { TableButton } from "../pixels/table-dialog";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { DeleteButton } from "../ui/dialog";
import { DownloadButton } from "../ui/download";
import { TextField } from "../ui/fields";
import { PageHeader } from "../ui/page";
import { navigate } from "../ui/router";
import { Loaded } from "../ui/states";
import { Glyphs } from "./glyphs";
import { NewFontDialog } from "./new-dialog";
import { Sample } from "./sample";
import { FontTableDialog } from "./table-dialog";

const words = strings.fonts;

const isBuiltIn = (font: Font) => font.format === "builtin";

/** Download and delete. */
export function FileActions({ font }: { font: Font }) {
	const url = path`/fonts/${font.name}`;
	const extension = font.type === "pixel" ? "bdf" : font.format;

	return (
		<>
			<DownloadButton url={`${url}/file`} file={`${font.name}.${extension}`} />
			{useCan("editor") && !isBuiltIn(font) && (
				<DeleteButton
					name={font.name}
					onDelete={() => request("DELETE", url).then(() => navigate("fonts"))}
				/>
			)}
		</>
	);
}

export function FontPage({ name }: { name: string }) {
	const fetched = useFetch<Font>(path`/fonts/${name}`, { kinds: ["font"] });
	const canEdit = useCan("editor");
	const [text, setText] = useState(words.sampleText);
	const [dialog, setDialog] = useState<"copy" | "table">();
	const close = () => setDialog(undefined);

	return (
		<>
			<PageHeader title={name} parent={{ id: "fonts", title: words.title }}>
				{fetched.value && <FileActions font={fetched.value} />}
				{fetched.value && <TableButton onClick={() => setDialog("table")} />}
				{canEdit && fetched.value?.type === "pixel" && (
					<button type="button" onClick={() => setDialog("copy")}>
						<Copy aria-hidden />
						{words.copy}
					</button>
				)}
			</PageHeader>
			<Loaded from={fetched}>
				{(font) => (
					<>
						<section class="card">
							<div class="stage">
								<Sample font={font} text={text} aspect={10} />
							</div>
							<div class="padded">
								<TextField
									label={words.sample}
									hint={words.summary(font)}
									value={text}
									onChange={setText}
								/>
							</div>
						</section>
						{canEdit && isBuiltIn(font) && <p class="banner">{words.builtIn}</p>}
						{font.height ? (
							<Glyphs font={name} height={font.height} editable={canEdit && !isBuiltIn(font)} />
						) : (
							<p class="banner">{words.outline}</p>
						)}
					</>
				)}
			</Loaded>
			{dialog === "copy" && <NewFontDialog copy={name} onClose={close} />}
			{dialog === "table" && <FontTableDialog name={name} onClose={close} />}
		</>
	);
}
