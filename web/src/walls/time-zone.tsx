import { useTimeZones } from "../api/use-time-zones";
import { strings } from "../strings";
import { zoneName } from "../strings/format";
import { type FieldProps, SelectField } from "../ui/fields";

const words = strings.walls.settings;

export const browserZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

export function TimeZoneField(props: Omit<FieldProps<string>, "label">) {
	const { names, current } = useTimeZones();
	const chosen = current(props.value);
	// A stored old name keeps its value, so that opening the form changes nothing.
	const options = [...new Set([chosen, ...names])]
		.sort()
		.map((zone): [string, string] => [zone === chosen ? props.value : zone, zoneName(zone)]);

	return (
		<SelectField {...props} label={words.timezone} hint={words.timezoneHint} options={options} />
	);
}
