import { useState } from "preact/hooks";
import { path, request } from "../api/client";
import * as fields from "../api/fields";
import type { Panel, PanelPatch } from "../api/schema";
import { strings } from "../strings";
import { number } from "../strings/format";
import { NumberField, SelectField, SliderField } from "../ui/fields";
import { More } from "../ui/more";
import { Section } from "../ui/page";
import { Failure } from "../ui/states";
import { toast, toastFailure } from "../ui/toast";
import { useForm } from "../ui/use-form";
import { useLiveValue } from "../ui/use-live-value";
import type { WallProps } from "./layout";
import { TestPictureButton, TestPictureNotice, type TestPictures } from "./test-pictures";

const PLAIN: PanelPatch = { brightness: 100, gamma: 2.2, gain: { r: 1, g: 1, b: 1 } };
const words = strings.walls.calibration;
const { percent } = strings.common;

interface PanelProps {
	panel: Panel;
	save(patch: PanelPatch): Promise<void>;
}

function Gain({ of, panel, save }: PanelProps & { of: keyof Panel["gain"] }) {
	const gain = useLiveValue(Math.round(panel.gain[of] * 100), (value) =>
		save({ gain: { [of]: value / 100 } }),
	);

	return <SliderField {...gain} label={words.gains[of]} show={percent} />;
}

function Sliders(props: PanelProps) {
	const { panel, save } = props;
	const brightness = useLiveValue(panel.brightness, (value) => save({ brightness: value }));
	const gamma = useLiveValue(panel.gamma, (value) => save({ gamma: value }));

	return (
		<div class="walls-columns">
			<div class="stack">
				<SliderField {...brightness} label={words.brightness} show={percent} />
				<SliderField
					{...gamma}
					label={words.gamma}
					hint={words.gammaHint}
					{...fields.Panel.gamma.range}
					step={0.05}
					show={(value) => number(value, 2)}
				/>
			</div>
			<div class="stack">
				<Gain {...props} of="r" />
				<Gain {...props} of="g" />
				<Gain {...props} of="b" />
			</div>
		</div>
	);
}

function FullWhite({ panel, save }: PanelProps) {
	const form = useForm({ full_white_amps: panel.full_white_amps });

	return (
		<form
			class="stack"
			onSubmit={form.submit(() => save(form.values).then(() => toast(strings.common.saved)))}
		>
			<div class="walls-columns">
				<NumberField
					{...form.bind("full_white_amps")}
					label={words.fullWhite}
					hint={words.fullWhiteHint}
					unit={strings.walls.settings.amps}
					{...fields.Panel.full_white_amps.range}
				/>
			</div>
			<Failure error={form.otherError()} />
			<div class="row">
				<button type="submit" aria-busy={form.busy}>
					{strings.common.save}
				</button>
			</div>
		</form>
	);
}

export function Calibration({ wall, refresh, pictures }: WallProps & { pictures: TestPictures }) {
	const [chosen, setChosen] = useState("");
	const panel = wall.panels.find(({ number }) => String(number) === chosen) ?? wall.panels[0];

	if (!panel) return null;

	const save = (patch: PanelPatch) =>
		request("PATCH", path`/walls/${wall.name}/panels/${panel.number}`, patch).then(refresh);

	return (
		<Section
			title={words.title}
			about={words.about}
			actions={
				<>
					<TestPictureButton kind="white" pictures={pictures} />
					<TestPictureButton kind="grey" pictures={pictures} />
				</>
			}
		>
			{pictures.kind !== "identify" && <TestPictureNotice pictures={pictures} />}
			<div class="walls-controls">
				<SelectField
					label={words.panel}
					options={wall.panels.map(({ number, node }): [string, string] => [
						String(number),
						words.option(number, node),
					])}
					value={String(panel.number)}
					onChange={setChosen}
				/>
				<div class="row">
					<button type="button" onClick={() => save(PLAIN).catch(toastFailure)}>
						{words.reset}
					</button>
				</div>
			</div>
			<Sliders key={panel.number} panel={panel} save={save} />
			<More>
				<FullWhite key={`${panel.number} ${panel.node}`} panel={panel} save={save} />
			</More>
		</Section>
	);
}
