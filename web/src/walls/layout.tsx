import { Grid3x3, Plus, RotateCw, Trash2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Wall } from "../api/schema";
import { strings } from "../strings";
import { NumberField, SelectField } from "../ui/fields";
import { More } from "../ui/more";
import { Section } from "../ui/page";
import { useUnsaved } from "../ui/router";
import { Segmented } from "../ui/segmented";
import { Failure } from "../ui/states";
import { toast } from "../ui/toast";
import { useForm } from "../ui/use-form";
import { Arranger } from "./arranger";
import {
	canvasOf,
	firstOutside,
	type Layout,
	layoutOf,
	newPlace,
	overlapping,
	type Place,
	patchFor,
	turned,
} from "./geometry";
import { GridDialog } from "./grid-dialog";
import { patchWall } from "./nodes";
import { Flips, LONGEST_SIDE, Measure } from "./place-fields";

const words = strings.walls.layout;
const same = (a: Layout, b: Layout) => JSON.stringify(a) === JSON.stringify(b);

export interface WallProps {
	wall: Wall;
	etag?: string | null;
	/** Resolves once `wall` shows a change. */
	refresh(): Promise<void>;
}

/** Only a change to the layout is a conflict: the brightness or a node may change meanwhile. */
function useDraft({ wall, etag, refresh }: WallProps) {
	const form = useForm<{ draft?: { base: Layout; layout: Layout } }>({});
	const { draft } = form.values;
	const saved = layoutOf(wall);
	const layout = draft?.layout ?? saved;
	const dirty = !same(layout, saved);
	const discard = () => form.change({ draft: undefined });

	useUnsaved(dirty);
	return {
		layout,
		dirty,
		discard,
		conflict: dirty && !form.busy && !!draft && !same(draft.base, saved),
		busy: form.busy,
		error: dirty ? form.otherError() : null,
		edit(changes: Partial<Layout>) {
			const next = { ...layout, ...changes };

			if (same(next, saved)) discard();
			else form.change({ draft: { base: draft?.base ?? saved, layout: next } });
		},
		save: form.submit(async () => {
			const outside = firstOutside(layout);

			if (outside) throw new Error(words.outside(outside.number));
			await patchWall(wall.name, patchFor(layout, wall), etag).finally(refresh);
			discard();
			toast(strings.common.saved);
		}),
	};
}

export function LayoutSection(props: WallProps) {
	const { wall, etag } = props;
	const { layout, edit, ...draft } = useDraft(props);
	const { places } = layout;
	const [chosen, setChosen] = useState<number>();
	const [regridding, setRegridding] = useState(false);
	const place = places.find(({ number }) => number === chosen) ?? places[0];
	const tiled = layout.mode === "tiled";
	const overlapped = tiled && place && overlapping(place, places);
	const nodes = new Map(wall.panels.map(({ number, node }) => [number, node]));
	const onChange = (changed: Place) =>
		edit({ places: places.map((one) => (one.number === changed.number ? changed : one)) });

	function add() {
		// A removed panel's number would bring its node and calibration back.
		const number = Math.max(0, ...nodes.keys(), ...places.map((one) => one.number)) + 1;

		edit({ places: [...places, newPlace(places, number, place)] });
		setChosen(number);
	}

	const canvasSide = (side: "width" | "height", label: string) => (
		<NumberField
			label={label}
			hint={words.canvasHint}
			unit={strings.walls.pixels}
			placeholder={String(canvasOf(layout)[side])}
			min={1}
			max={LONGEST_SIDE}
			value={layout[side]}
			onChange={(value) => edit({ [side]: value })}
		/>
	);

	return (
		<Section
			title={words.title}
			about={`${words.about} ${words.canvas(strings.walls.size(canvasOf(layout)))}`}
			actions={
				<>
					<Segmented
						label={words.mode}
						options={words.modes}
						value={layout.mode}
						onChange={(mode) => edit({ mode })}
					/>
					<button type="button" onClick={add}>
						<Plus aria-hidden />
						{words.add}
					</button>
					<button type="button" disabled={draft.dirty} onClick={() => setRegridding(true)}>
						<Grid3x3 aria-hidden />
						{strings.walls.grid.redo}
					</button>
				</>
			}
		>
			<Arranger
				layout={layout}
				selected={place}
				nodeOf={(number) => nodes.get(number)}
				onSelect={setChosen}
				onChange={onChange}
			/>
			<form class="stack" onSubmit={draft.save}>
				{place && (
					<div class="walls-controls">
						<SelectField
							label={words.selected}
							options={places.map(({ number }): [string, string] => [
								String(number),
								strings.walls.panel(number),
							])}
							value={String(place.number)}
							onChange={(number) => setChosen(Number(number))}
						/>
						{tiled && <Measure of="x" place={place} onChange={onChange} />}
						{tiled && <Measure of="y" place={place} onChange={onChange} />}
						<div class="row">
							<button type="button" onClick={() => onChange(turned(place))}>
								<RotateCw aria-hidden />
								{words.turn}
							</button>
							<button
								type="button"
								disabled={places.length === 1}
								onClick={() => edit({ places: places.filter((one) => one !== place) })}
							>
								<Trash2 aria-hidden />
								{words.remove}
							</button>
						</div>
					</div>
				)}
				<More>
					{place && (
						<div class="fields">
							<Measure of="width" place={place} onChange={onChange} />
							<Measure of="height" place={place} onChange={onChange} />
							<Flips place={place} onChange={onChange} />
						</div>
					)}
					<div class="fields">
						{canvasSide("width", words.canvasWidth)}
						{canvasSide("height", words.canvasHeight)}
					</div>
				</More>
				{overlapped && <p class="banner warn">{words.overlap(place.number, overlapped.number)}</p>}
				<Failure error={draft.conflict ? words.conflict : draft.error} />
				<div class="row">
					<button type="submit" class="primary" disabled={!draft.dirty} aria-busy={draft.busy}>
						{draft.conflict ? words.overwrite : words.save}
					</button>
					<button type="button" disabled={!draft.dirty} onClick={draft.discard}>
						{words.discard}
					</button>
				</div>
			</form>
			{regridding && <GridDialog wall={wall} etag={etag} onClose={() => setRegridding(false)} />}
		</Section>
	);
}
