import { useMemo, useState } from "preact/hooks";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { byName, SelectField } from "../ui/fields";
import { PageHeader, Section } from "../ui/page";
import { href, useUnsaved } from "../ui/router";
import { Segmented } from "../ui/segmented";
import { Failure, Loaded } from "../ui/states";
import { Clash } from "./clash";
import { TimeZoneContext, Toggle } from "./controls";
import { keyOf, type Sequence } from "./draft";
import { Failures } from "./failures";
import { Fields, Grid } from "./form";
import { ItemList } from "./item-list";
import { Preview } from "./preview";
import { describe, movedTo, ProblemContext } from "./problem";
import { useSurface } from "./surface";
import { TransitionFields } from "./transition";
import { type Editing, useDraft } from "./use-draft";
import "./editor.css";

const words = strings.playlists;

interface Props {
	name: string;
	draft: Sequence;
	editing: Editing;
}

/**
 * Firefox lets "5s" into a number field, which then reads as empty. The editor is not a form, so
 * the browser has to be asked to point that out.
 */
const allIsReadable = () =>
	[...document.querySelectorAll("input")].every(
		(input) => !input.validity.badInput || input.reportValidity(),
	);

function SaveBar({ name, draft, editing, problem }: Props & { problem: Error | null }) {
	const { dirty, busy, clash, save, takeStored } = editing;

	return (
		<div class="card save-bar">
			{clash && <Clash name={name} draft={draft} editing={editing} />}
			<Failure error={problem && describe(problem)} />
			{!clash && (
				<div class="row">
					<p class="note" role="status">
						{dirty ? words.unsaved : words.saved}
					</p>
					{dirty && (
						<button
							type="button"
							class="quiet"
							onClick={() => confirm(words.confirmRevert) && takeStored()}
						>
							{words.revert}
						</button>
					)}
					<button
						type="button"
						class={dirty ? "primary" : ""}
						aria-busy={busy}
						onClick={() => allIsReadable() && save()}
					>
						{strings.common.save}
					</button>
				</div>
			)}
		</div>
	);
}

function Workspace(props: Props) {
	const { draft, editing } = props;
	const { walls, surface, pick } = useSurface();
	const canEdit = useCan("editor");
	const [open, setOpen] = useState<number | null>(null);
	const [scope, setScope] = useState<"item" | "all">("item");
	const [previewProblem, setPreviewProblem] = useState<Error | null>(null);
	const index = draft.items.findIndex((item) => keyOf(item) === open);
	const alone = scope === "item" ? draft.items[index] : undefined;
	const shown = useMemo(() => (alone ? { items: [alone] } : draft), [alone, draft]);
	const problem = editing.refusal ?? previewProblem;
	const whole = { value: draft, onChange: editing.change, path: "" };

	const onRefusal = (error: Error | null) =>
		setPreviewProblem(alone ? movedTo(error, index) : error);

	if (!surface) return null;
	return (
		<ProblemContext.Provider value={problem}>
			<div class="playlist-editor">
				<div class="playlist-side">
					<Preview shown={shown} subject={alone && open} surface={surface} onRefusal={onRefusal}>
						{index >= 0 && (
							<Segmented
								label={words.preview.scope}
								options={words.preview.scopes}
								value={scope}
								onChange={setScope}
							/>
						)}
					</Preview>
					<Section title={words.settings}>
						{surface.wall ? (
							<SelectField
								label={words.preview.wall}
								options={byName(walls)}
								value={surface.wall}
								onChange={pick}
							/>
						) : (
							<p class="note">
								{words.preview.noWall(surface.width, surface.height)}
								<br />
								<a href={href("walls")}>{words.preview.makeWall}</a>
							</p>
						)}
						<Grid>
							<TransitionFields {...whole} />
							<Fields {...whole} rows={{ shuffle: { Control: Toggle } }} />
						</Grid>
					</Section>
				</div>
				<TimeZoneContext.Provider value={surface.timezone}>
					<ItemList
						surface={surface}
						path="/items"
						value={draft.items}
						onChange={(items) => editing.change({ ...draft, items })}
						open={open}
						onOpen={setOpen}
					/>
				</TimeZoneContext.Provider>
			</div>
			{canEdit && <SaveBar {...props} problem={problem} />}
		</ProblemContext.Provider>
	);
}

export function PlaylistEditor({ name }: { name: string }) {
	const editing = useDraft(name);

	useUnsaved(editing.dirty);
	return (
		<>
			<PageHeader title={name} parent={{ id: "playlists", title: words.title }} />
			<Failures playlist={name} />
			<Loaded from={{ ...editing.stored, value: editing.draft }}>
				{(draft) => <Workspace name={name} draft={draft} editing={editing} />}
			</Loaded>
		</>
	);
}
