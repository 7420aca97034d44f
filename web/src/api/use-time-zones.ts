import { useMemo } from "preact/hooks";
import type { Timezone } from "./schema";
import { useList } from "./use-fetch";

/**
 * The zones that both the server and this browser know. Browsers cling to old names, such as
 * Asia/Calcutta, and `current` gives today's for one.
 */
export function useTimeZones() {
	const zones = useList<Timezone>("/timezones", {}).value;

	return useMemo(() => {
		const places = new Map(
			zones?.flatMap(({ name, aliases }) => [name, ...aliases].map((alias) => [alias, name])),
		);
		const known = ["UTC", ...Intl.supportedValuesOf("timeZone")];

		return {
			names: [...new Set(known.flatMap((name) => places.get(name) ?? []))].sort(),
			current: (name: string) => places.get(name) ?? name,
		};
	}, [zones]);
}
