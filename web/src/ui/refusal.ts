// The server's refusals begin with a field's name in the API. People know it by its label.
import { strings } from "../strings";
import { duration, number } from "../strings/format";

const API_NAME = /^[a-z][\w.[\]]*(?= )/;
const OUT_OF_RANGE = /^ is (-?[\d.]+)\. Use a (whole )?number from (\S+) to (\S+)\.$/;

const time = (ms = "") => (+ms < 1000 ? `${number(+ms / 1000, 3)} s` : duration(+ms));

/** A message that begins otherwise is left as it is. */
export function reword(message: string, label: string, unit = "") {
	const name = message.match(API_NAME)?.[0];

	if (!name) return message;

	const complaint = message.slice(name.length);
	const [, value, whole, min = "", max = ""] = complaint.match(OUT_OF_RANGE) ?? [];

	if (!value) return label + complaint;
	return name.endsWith("_ms")
		? strings.errors.timeRange(label, time(value), time(min), time(max))
		: strings.errors.range(label, value, !!whole, min, `${max} ${unit}`.trim());
}
