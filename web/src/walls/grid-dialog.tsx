// A wall in one step, or a wall's layout afresh.

import { ApiError, path, request } from "../api/client";
import * as fields from "../api/fields";
import type { Grid, Node, Wall } from "../api/schema";
import { useTimeZones } from "../api/use-time-zones";
import { strings } from "../strings";
import { FormDialog } from "../ui/dialog";
import { NumberField, SelectField, TextField } from "../ui/fields";
import { More } from "../ui/more";
import { navigate } from "../ui/router";
import { useForm } from "../ui/use-form";
import { bezel, bounds, gridPlaces, type Size, sameSize, USUAL_BOARD } from "./geometry";
import { patchWall, spares, useNodes } from "./nodes";
import { Plan } from "./plan";
import { browserZone, TimeZoneField } from "./time-zone";

const MOST_PANELS = fields.Wall.panels.most;
const OTHER_SIZE = "other";
const words = strings.walls.grid;
const { size, pixels } = strings.walls;

/** The name is in the URL, so the server's refusals name no field for it. */
const badName = (status: number, detail: string) =>
	new ApiError(status, { pointer: "/name", detail });

/** The nodes' sizes, the commonest first. */
function sizesOf(nodes: Node[]) {
	const sizes = new Map<string, Size & { count: number }>();

	for (const node of nodes) {
		const count = (sizes.get(size(node))?.count ?? 0) + 1;

		sizes.set(size(node), { width: node.width, height: node.height, count });
	}
	return [...sizes.values()].sort((a, b) => b.count - a.count);
}

function initialValues(wall?: Wall) {
	const panels = wall?.panels ?? [];
	const columns = new Set(panels.map(({ x }) => x)).size || 1;

	return {
		name: "",
		timezone: browserZone(),
		columns: columns as number | null,
		rows: (Math.ceil(panels.length / columns) || 1) as number | null,
		board: panels[0] ? size(panels[0]) : "",
		width: (panels[0] ?? USUAL_BOARD).width as number | null,
		height: (panels[0] ?? USUAL_BOARD).height as number | null,
		gapX: bezel(panels, "x") as number | null,
		gapY: bezel(panels, "y") as number | null,
	};
}

interface Props {
	/** The wall to lay out afresh. Without it, one is made. */
	wall?: Wall;
	etag?: string | null;
	onClose(): void;
}

export function GridDialog({ wall, etag, onClose }: Props) {
	const form = useForm(initialValues(wall));
	const zones = useTimeZones();
	const { values } = form;
	const nodes = useNodes(wall);
	const free = spares(nodes);
	const sizes = sizesOf(nodes.filter((node) => node.wall === null || node.wall === wall?.name));
	const offered = sizes.find((one) => !values.board || size(one) === values.board);
	const board = offered ?? { width: values.width || 1, height: values.height || 1 };
	const [columns, rows] = [values.columns || 1, values.rows || 1];
	const gap = { x: values.gapX ?? 0, y: values.gapY ?? 0 };
	const places = columns * rows <= MOST_PANELS ? gridPlaces(columns, rows, board, gap) : [];
	const fitting = free.filter((node) => sameSize(node, board)).map(({ name }) => name);
	const assigned = places.map((_, i) => wall?.panels[i]?.node ?? fitting.shift() ?? null);
	const grid: Grid = {
		columns,
		rows,
		panel_width: board.width,
		panel_height: board.height,
		gap_x: gap.x,
		gap_y: gap.y,
		nodes: assigned,
	};

	async function create() {
		const name = values.name.trim();
		const body = { grid, timezone: zones.current(values.timezone) };

		if (/^\.{0,2}$|\//.test(name)) throw badName(422, words.badName);
		try {
			await request("PUT", path`/walls/${name}`, body, { create: true });
		} catch (error) {
			throw error instanceof ApiError && error.status === 412 ? badName(412, words.taken) : error;
		}
		navigate("walls", name);
	}

	return (
		<FormDialog
			form={form}
			title={wall ? words.redo : words.create}
			action={wall ? words.apply : strings.common.create}
			onSubmit={wall ? () => patchWall(wall.name, { grid, mode: "tiled" }, etag) : create}
			onClose={onClose}
		>
			{!wall && <TextField {...form.bind("name")} label={strings.common.name} required />}
			<div class="fields">
				<NumberField
					{...form.bind("columns", "grid/columns")}
					label={words.columns}
					{...fields.Grid.columns.range}
					required
				/>
				<NumberField
					{...form.bind("rows", "grid/rows")}
					label={words.rows}
					{...fields.Grid.rows.range}
					required
				/>
			</div>
			{sizes.length > 0 && (
				<SelectField
					{...form.bind("board")}
					label={words.board}
					value={offered ? size(offered) : OTHER_SIZE}
					options={[
						...sizes.map((one): [string, string] => [
							size(one),
							words.offered(size(one), one.count),
						]),
						[OTHER_SIZE, words.otherSize],
					]}
				/>
			)}
			{!offered && (
				// A node that joins while a size is being typed must not take its place.
				<div class="fields" onInput={() => form.change({ board: OTHER_SIZE })}>
					<NumberField
						{...form.bind("width", "grid/panel_width")}
						label={words.width}
						unit={pixels}
						{...fields.Grid.panel_width.range}
						required
					/>
					<NumberField
						{...form.bind("height", "grid/panel_height")}
						label={words.height}
						unit={pixels}
						{...fields.Grid.panel_height.range}
						required
					/>
				</div>
			)}
			{places.length > 0 && (
				<div>
					<div class="stage walls-preview">
						<Plan canvas={bounds(places)} panels={places} />
					</div>
					<p class="note">
						{words.result(size(bounds(places)), assigned.filter(Boolean).length, places.length)}
					</p>
				</div>
			)}
			{!wall && <TimeZoneField {...form.bind("timezone")} />}
			<More>
				<div class="fields">
					<NumberField
						{...form.bind("gapX", "grid/gap_x")}
						label={words.gapX}
						unit={pixels}
						{...fields.Grid.gap_x.range}
					/>
					<NumberField
						{...form.bind("gapY", "grid/gap_y")}
						label={words.gapY}
						unit={pixels}
						{...fields.Grid.gap_y.range}
					/>
				</div>
				<p class="note">{words.gapHint}</p>
			</More>
		</FormDialog>
	);
}
