const probe = document.createElement("canvas").getContext("2d");

/** Any colour that the server takes, a CSS name too, as #rrggbb. */
export function hexOf(color: string): string {
	if (!probe) return color;
	probe.fillStyle = "#000000";
	probe.fillStyle = color;
	return probe.fillStyle;
}
