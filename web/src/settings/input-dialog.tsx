import { path, request } from "../api/client";
import * as fields from "../api/fields";
import type { Input, Wall } from "../api/schema";
import { strings } from "../strings";
import { FormDialog } from "../ui/dialog";
import { byName, NumberField, SelectField, SwitchField, TextField } from "../ui/fields";
import { More } from "../ui/more";
import { useForm } from "../ui/use-form";

const { common } = strings;
const words = strings.settings.inputs;

/** The further fields that the form offers for each protocol, as they start. */
const PROTOCOLS: Record<Input["protocol"], Further> = {
	ddp: { listen: "0.0.0.0:4048" },
	e131: { listen: "0.0.0.0:5568", universe: 1, multicast: false },
	artnet: { listen: "0.0.0.0:6454", universe: 0 },
	"flaschen-taschen": { listen: "0.0.0.0:1337" },
	opc: { listen: "0.0.0.0:7890", channel: fields.Input.channel.usual },
	http: {},
};

interface Further {
	listen?: string;
	universe?: number | null;
	channel?: number | null;
	multicast?: boolean;
}

const NO_FURTHER = { listen: "", universe: null, channel: null, multicast: false };

function startingValues(input: Input | null, wall: string) {
	const protocol = input?.protocol ?? "ddp";
	const further: Required<Further> = { ...NO_FURTHER, ...(input ?? PROTOCOLS[protocol]) };

	return {
		...further,
		name: input?.name ?? "",
		wall: input?.wall ?? wall,
		protocol,
		enabled: input?.enabled ?? fields.Input.enabled.usual,
		senders: input?.senders.join(", ") ?? "",
		x: input?.x ?? null,
		y: input?.y ?? null,
		width: input?.width ?? null,
		height: input?.height ?? null,
		priority: input?.priority ?? null,
	};
}

const AREA = ["x", "y", "width", "height"] as const;
const COMMON = ["wall", "protocol", "enabled", "priority", ...AREA];

interface Props {
	/** Null adds one. */
	input: Input | null;
	walls: Wall[];
	onClose(): void;
}

export function InputDialog({ input, walls, onClose }: Props) {
	const form = useForm(startingValues(input, walls[0]?.name ?? ""));
	const { name, protocol, senders } = form.values;
	const further = PROTOCOLS[protocol];

	function save() {
		const body = Object.fromEntries(
			Object.entries(form.values).filter(([key]) => COMMON.includes(key) || key in further),
		);

		return request(
			input ? "PATCH" : "PUT",
			path`/inputs/${name.trim()}`,
			{ ...body, senders: senders.split(/[\s,;]+/).filter(Boolean) },
			{ create: !input },
		);
	}

	return (
		<FormDialog
			title={input ? common.editNamed(input.name) : words.add}
			action={input ? common.save : common.create}
			form={form}
			onSubmit={save}
			onClose={onClose}
		>
			{!input && <TextField {...form.bind("name")} label={common.name} required />}
			<div class="fields">
				<SelectField {...form.bind("wall")} label={common.wall} options={byName(walls)} />
				<SelectField
					{...form.bind("protocol")}
					label={words.protocol}
					options={words.protocols}
					onChange={(protocol) => form.change({ protocol, ...PROTOCOLS[protocol] })}
				/>
			</div>
			{"listen" in further && (
				<TextField {...form.bind("listen")} label={words.listen} hint={words.listenHint} required />
			)}
			<TextField {...form.bind("senders")} label={words.senders} hint={words.sendersHint} />
			<div class="fields">
				{"universe" in further && <NumberField {...form.bind("universe")} label={words.universe} />}
				{"channel" in further && (
					<NumberField
						{...form.bind("channel")}
						{...fields.Input.channel.range}
						label={words.channel}
					/>
				)}
				{"multicast" in further && (
					<SwitchField {...form.bind("multicast")} label={words.multicast} />
				)}
				<SwitchField {...form.bind("enabled")} label={words.enabled} />
			</div>
			<More title={words.more}>
				<div class="fields">
					{AREA.map((key) => (
						<NumberField
							key={key}
							{...form.bind(key)}
							{...fields.Input[key].range}
							label={words.area[key]}
							placeholder={key.length === 1 ? "0" : words.toEdge}
						/>
					))}
					<NumberField
						{...form.bind("priority")}
						label={words.priority}
						{...fields.Input.priority.range}
						placeholder={`${fields.Input.priority.usual}`}
					/>
				</div>
			</More>
		</FormDialog>
	);
}
