import { CaseSensitive, Plus } from "lucide-preact";
import { useState } from "preact/hooks";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { TextField } from "../ui/fields";
import { type Page, PageHeader } from "../ui/page";
import { href } from "../ui/router";
import { Loaded } from "../ui/states";
import { Tile } from "../ui/tile";
import { Uploads } from "../ui/uploads";
import { FileActions, FontPage } from "./font";
import { NewFontDialog, useFonts } from "./new-dialog";
import { Sample } from "./sample";
import "./fonts.css";

const words = strings.fonts;

function List() {
	const fonts = useFonts();
	const canEdit = useCan("editor");
	const [text, setText] = useState(words.sampleText);
	const [making, setMaking] = useState(false);

	return (
		<>
			<PageHeader title={words.title}>
				{canEdit && (
					<button type="button" class="primary" onClick={() => setMaking(true)}>
						<Plus aria-hidden />
						{words.create}
					</button>
				)}
			</PageHeader>
			{canEdit && (
				<Uploads
					collection="fonts"
					names={fonts.value?.map(({ name }) => name) ?? []}
					title={words.drop}
					hint={words.formats}
					nameOf={(file) => file.name.replace(/(?!^)\.\w{3}(\.gz)?$/i, "").trim()}
				/>
			)}
			<TextField label={words.sample} value={text} onChange={setText} />
			<Loaded from={fonts}>
				{(list) => (
					<ul class="tiles">
						{list.map((font) => (
							<Tile
								key={font.name}
								name={font.name}
								link={href("fonts", font.name)}
								note={words.summary(font)}
								picture={<Sample font={font} text={text} aspect={5} maxHeight={0.11} />}
							>
								<FileActions font={font} />
							</Tile>
						))}
					</ul>
				)}
			</Loaded>
			{making && <NewFontDialog copy="9x16" onClose={() => setMaking(false)} />}
		</>
	);
}

export const fontsPage: Page = {
	id: "fonts",
	title: words.title,
	Icon: CaseSensitive,
	View: ({ path: [name] }) => (name ? <FontPage key={name} name={name} /> : <List />),
};
