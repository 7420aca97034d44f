import { useMemo } from "preact/hooks";
import { strings } from "../strings";
import { type FieldProps, SelectField } from "../ui/fields";

const words = strings.walls.settings;

export const browserZone = () => Intl.DateTimeFormat().resolvedOptions().timeZone;

export function TimeZoneField(props: Omit<FieldProps<string>, "label">) {
	const options = useMemo(
		() =>
			[...new Set([props.value, "UTC", ...Intl.supportedValuesOf("timeZone")])]
				.sort()
				.map((zone): [string, string] => [zone, zone.replaceAll("_", " ")]),
		[props.value],
	);

	return (
		<SelectField {...props} label={words.timezone} hint={words.timezoneHint} options={options} />
	);
}
