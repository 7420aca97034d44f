// Zones as rectangles on a picture of the wall, to be moved and resized.
import { useRef } from "preact/hooks";
import type { ZoneInput } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { ARROWS, clamp } from "../ui/arrows";
import { keyOf } from "./draft";
import type { Surface } from "./surface";
import { Thumbnail } from "./thumbnail";

const words = strings.playlists.zones;

/** Where the server puts it: one that overhangs is made smaller. */
export function areaOf({ x = 0, y = 0, width, height }: ZoneInput, surface: Surface) {
	return {
		x,
		y,
		width: clamp(width ?? surface.width, 1, surface.width - x),
		height: clamp(height ?? surface.height, 1, surface.height - y),
	};
}

function nudged(zone: ZoneInput, by: { x: number; y: number }, resize: boolean, surface: Surface) {
	const { x, y, width, height } = areaOf(zone, surface);

	if (resize)
		return {
			...zone,
			width: clamp(width + by.x, 1, surface.width - x),
			height: clamp(height + by.y, 1, surface.height - y),
		};
	return {
		...zone,
		width,
		height,
		x: clamp(x + by.x, 0, surface.width - width),
		y: clamp(y + by.y, 0, surface.height - height),
	};
}

interface Props {
	zones: ZoneInput[];
	surface: Surface;
	chosen: number;
	onChoose(index: number): void;
	onChange(index: number, zone: ZoneInput): void;
}

export function ZoneMap({ zones, surface, chosen, onChoose, onChange }: Props) {
	const canEdit = useCan("editor");
	const map = useRef<HTMLDivElement>(null);
	const held = useRef<{
		zone: ZoneInput;
		x: number;
		y: number;
		resize: boolean;
		moved?: boolean;
	}>();
	const share = (dots: number, of: number) => `${(100 * Math.min(dots, of)) / of}%`;

	function press(event: PointerEvent, zone: ZoneInput, index: number) {
		const target = event.target as Element;

		onChoose(index);
		if (!canEdit || event.button !== 0) return;
		target.setPointerCapture(event.pointerId);
		held.current = {
			zone,
			x: event.clientX,
			y: event.clientY,
			resize: target.matches(".zone-corner"),
		};
	}

	function drag({ clientX, clientY }: PointerEvent, index: number) {
		const grip = held.current;

		if (!grip || !map.current) return;

		const scale = surface.width / map.current.clientWidth;
		const by = {
			x: Math.round((clientX - grip.x) * scale),
			y: Math.round((clientY - grip.y) * scale),
		};

		grip.moved ||= by.x !== 0 || by.y !== 0;
		if (grip.moved) onChange(index, nudged(grip.zone, by, grip.resize, surface));
	}

	function type(event: KeyboardEvent, zone: ZoneInput, index: number) {
		const by = ARROWS[event.key];

		if (!by || !canEdit) return;
		event.preventDefault();
		onChoose(index);
		onChange(index, nudged(zone, by, event.shiftKey, surface));
	}

	return (
		<div class="stage zone-stage">
			<div
				ref={map}
				class="zone-map"
				style={{
					aspectRatio: `${surface.width} / ${surface.height}`,
					maxWidth: `${(40 * surface.width) / surface.height}dvh`,
				}}
			>
				<Thumbnail item={{ type: "zones", zones }} surface={surface} />
				{zones.map((zone, index) => {
					const { x, y, width, height } = areaOf(zone, surface);

					return (
						<button
							key={keyOf(zone)}
							type="button"
							class="zone-box"
							aria-label={words.box(index + 1)}
							aria-pressed={index === chosen}
							style={{
								left: share(x, surface.width),
								top: share(y, surface.height),
								width: share(width, surface.width),
								height: share(height, surface.height),
							}}
							onClick={() => onChoose(index)}
							onKeyDown={(event) => type(event, zone, index)}
							onPointerDown={(event) => press(event, zone, index)}
							onPointerMove={(event) => drag(event, index)}
							onLostPointerCapture={() => {
								held.current = undefined;
							}}
						>
							<span class="zone-number">{index + 1}</span>
							{canEdit && <span class="zone-corner" />}
						</button>
					);
				})}
			</div>
		</div>
	);
}
