// Byte tables for a microcontroller. The server packs them; this chooses how.
import { Binary, Download } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { query, request } from "../api/client";
import type { BitmapItemInput } from "../api/schema";
import { strings } from "../strings";
import { CopyBox } from "../ui/buttons";
import { Dialog } from "../ui/dialog";
import { SelectField } from "../ui/fields";
import { Failure } from "../ui/states";
import { toastFailure } from "../ui/toast";
import "./pixels.css";

const TYPING_MS = 200;
const KEEP_FILE_MS = 60_000;
const words = strings.pixels.table;

interface Props {
	/** Of the file, with no extension. */
	name: string;
	url: string;
	parameters?: Parameters<typeof query>[0];
	/** Makes the request a POST. */
	body?: object;
	onClose(): void;
	/** The fields that set `parameters`. */
	children?: ComponentChildren;
}

function saveAs(name: string, file: Blob) {
	const href = URL.createObjectURL(file);

	Object.assign(document.createElement("a"), { href, download: name }).click();
	setTimeout(() => URL.revokeObjectURL(href), KEEP_FILE_MS);
}

export function TableDialog({ name, url, parameters, body, onClose, children }: Props) {
	const [packing, setPacking] = useState<Record<string, string>>({});
	const [answer, setAnswer] = useState<string | Error>();
	const address = (format: string) => url + query({ ...parameters, ...packing, format });
	const ask = (format: string) => request(body ? "POST" : "GET", address(format), body);
	const download = (format: string, extension: string) =>
		ask(format)
			.then(async (response) => saveAs(`${name}.${extension}`, await response.blob()))
			.catch(toastFailure);

	useEffect(() => {
		let wanted = true;
		const timer = setTimeout(async () => {
			const source = await ask("c")
				.then((response) => response.text())
				.catch((error: Error) => error);

			if (wanted) setAnswer(source);
		}, TYPING_MS);

		return () => {
			wanted = false;
			clearTimeout(timer);
		};
	}, [address("c")]);

	return (
		<Dialog title={words.title} wide onClose={onClose}>
			<div class="stack">
				<p class="note">{words.about}</p>
				{children}
				<div class="fields">
					{Object.entries(words.packing).map(([key, { label, options }]) => (
						<SelectField
							key={key}
							label={label}
							options={options}
							value={packing[key] ?? options[0]?.[0] ?? ""}
							onChange={(value) => setPacking({ ...packing, [key]: value })}
						/>
					))}
				</div>
				{answer instanceof Error && <Failure error={answer} />}
				{typeof answer === "string" && (
					<>
						<div class="table-source">
							<CopyBox text={answer} />
						</div>
						<div class="row">
							<button type="button" class="primary" onClick={() => download("c", "c")}>
								<Download aria-hidden />
								{words.source}
							</button>
							<button type="button" onClick={() => download("raw", "bin")}>
								<Download aria-hidden />
								{words.raw}
							</button>
						</div>
					</>
				)}
			</div>
		</Dialog>
	);
}

export function TableButton({ onClick }: { onClick(): void }) {
	return (
		<button type="button" onClick={onClick}>
			<Binary aria-hidden />
			{words.title}
		</button>
	);
}

export function BitmapTableButton({ bitmap }: { bitmap(): Omit<BitmapItemInput, "type"> }) {
	const [body, setBody] = useState<BitmapItemInput>();

	return (
		<>
			<TableButton onClick={() => setBody({ type: "bitmap", ...bitmap() })} />
			{body && (
				<TableDialog
					name="bitmap"
					url="/bitmap/table"
					body={body}
					onClose={() => setBody(undefined)}
				/>
			)}
		</>
	);
}
