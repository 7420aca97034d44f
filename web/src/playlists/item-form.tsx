import * as fields from "../api/fields";
import type { ItemInput } from "../api/schema";
import { PixelEditor } from "../pixels/editor";
import { fromRows, toRows } from "../pixels/grid";
import { useCan } from "../session/use-session";
import { Form, type PartProps, type Rows } from "./form";
import { itemTypes } from "./item-types";
import type { Surface } from "./surface";
import { TransitionFields } from "./transition";
import { ZonesEditor } from "./zones";

const BITMAP_MAX_SIDE = fields.BitmapItem.rows.most;

export function ItemForm({ surface, ...part }: PartProps<ItemInput> & { surface: Surface }) {
	const { value: item, onChange, path } = part;
	const canEdit = useCan("editor");

	return (
		<div class="stack item-form">
			{item.type === "bitmap" && canEdit && (
				<PixelEditor
					maxSide={BITMAP_MAX_SIDE}
					initial={() => fromRows(item.rows, item.palette)}
					onChange={(grid) => onChange({ ...item, ...toRows(grid) })}
				/>
			)}
			{item.type === "zones" && (
				<ZonesEditor
					surface={surface}
					path={`${path}/zones`}
					value={item.zones}
					onChange={(zones) => onChange({ ...item, zones })}
				/>
			)}
			<Form {...part} rows={itemTypes[item.type].rows as Rows<ItemInput>}>
				<TransitionFields {...part} />
			</Form>
		</div>
	);
}
