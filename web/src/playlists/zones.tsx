import { BringToFront, Plus, SendToBack, Trash2 } from "lucide-preact";
import { useContext, useEffect, useState } from "preact/hooks";
import * as fields from "../api/fields";
import type { ZoneInput } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { IconButton } from "../ui/buttons";
import { amount, Toggle } from "./controls";
import { keyOf, moved, spliced } from "./draft";
import { Form, type PartProps, type Rows } from "./form";
import { ItemList } from "./item-list";
import { ProblemContext, within } from "./problem";
import type { Surface } from "./surface";
import { TransitionFields } from "./transition";
import { areaOf, ZoneMap } from "./zone-map";

const MAX_ZONES = fields.ZonesItem.zones.most;
const words = strings.playlists.zones;

const unit = strings.playlists.controls.pixels;
const rows: Rows<ZoneInput> = {
	x: { Control: amount(fields.Zone.x, unit) },
	y: { Control: amount(fields.Zone.y, unit) },
	width: { Control: amount(fields.Zone.width, unit, words.toEdge) },
	height: { Control: amount(fields.Zone.height, unit, words.toEdge) },
	opacity: { Control: amount(fields.Zone.opacity, "%"), rare: true },
	shuffle: { Control: Toggle, rare: true },
};

function ZoneForm({ surface, ...part }: PartProps<ZoneInput> & { surface: Surface }) {
	const { value: zone, onChange, path } = part;
	const { width, height } = areaOf(zone, surface);
	const [open, setOpen] = useState<number | null>(null);

	return (
		<>
			<Form {...part} rows={rows}>
				<TransitionFields {...part} />
			</Form>
			<ItemList
				surface={{ width, height, timezone: surface.timezone }}
				path={`${path}/items`}
				value={zone.items}
				onChange={(items) => onChange({ ...zone, items })}
				open={open}
				onOpen={setOpen}
			/>
		</>
	);
}

export function ZonesEditor(props: PartProps<ZoneInput[]> & { surface: Surface }) {
	const { value: zones, onChange, path, surface } = props;
	const problem = useContext(ProblemContext);
	const faulty = zones.findIndex((_, index) => within(problem, `${path}/${index}`));
	const [chosen, choose] = useState(0);
	const zone = zones[chosen];
	const last = zones.length - 1;
	const replace = (index: number, changed: ZoneInput) =>
		onChange(spliced(zones, index, 1, changed));

	useEffect(() => {
		if (faulty >= 0) choose(faulty);
	}, [faulty]);

	function rearrange(changed: ZoneInput[], index: number) {
		onChange(changed);
		choose(index);
	}

	function add() {
		const size = { width: Math.ceil(surface.width / 2), height: Math.ceil(surface.height / 2) };

		rearrange([...zones, { ...size, items: [] }], zones.length);
	}

	return (
		<>
			<ZoneMap
				zones={zones}
				surface={surface}
				chosen={chosen}
				onChoose={choose}
				onChange={replace}
			/>
			<p class="note">{words.help}</p>
			<div class="stack zone-panel">
				<div class="section-header">
					<select
						aria-label={words.which}
						value={chosen}
						onChange={(event) => choose(Number(event.currentTarget.value))}
					>
						{zones.map((one, index) => (
							<option key={keyOf(one)} value={index}>
								{words.name(index + 1)}
							</option>
						))}
					</select>
					{useCan("editor") && (
						<div class="row">
							<IconButton
								Icon={SendToBack}
								label={words.lower}
								disabled={chosen === 0}
								onClick={() => rearrange(moved(zones, chosen, chosen - 1), chosen - 1)}
							/>
							<IconButton
								Icon={BringToFront}
								label={words.raise}
								disabled={chosen === last}
								onClick={() => rearrange(moved(zones, chosen, chosen + 1), chosen + 1)}
							/>
							<IconButton
								Icon={Trash2}
								label={words.remove}
								disabled={last === 0}
								onClick={() => rearrange(spliced(zones, chosen, 1), Math.max(chosen - 1, 0))}
							/>
							<button type="button" disabled={zones.length === MAX_ZONES} onClick={add}>
								<Plus aria-hidden />
								{words.add}
							</button>
						</div>
					)}
				</div>
				{zone && (
					<ZoneForm
						key={keyOf(zone)}
						surface={surface}
						path={`${path}/${chosen}`}
						value={zone}
						onChange={(changed) => replace(chosen, changed)}
					/>
				)}
			</div>
		</>
	);
}
