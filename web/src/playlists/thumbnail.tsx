import { useEffect, useRef, useState } from "preact/hooks";
import { picture } from "../api/client";
import type { ItemInput } from "../api/schema";
import { stilled } from "./draft";
import { previewUrl, type Surface } from "./surface";
import "./thumbnail.css";

const TYPING_MS = 300;
/** Far enough in for a nested playlist's text to have scrolled into sight. */
const MOMENT_MS = 2500;

/** One is drawn at a time, so that a long list does not hold up the preview. */
let queue = Promise.resolve();

interface Props {
	item: ItemInput;
	surface: Surface;
}

/** A still of an item, drawn by the server while it is on the screen. */
export function Thumbnail({ item, surface }: Props) {
	const box = useRef<HTMLSpanElement>(null);
	const [visible, setVisible] = useState(false);
	const [drawn, setDrawn] = useState<{ of: string; src: string }>();
	const url = previewUrl(surface, { t_ms: item.type === "playlist" ? MOMENT_MS : 0 });
	const wanted = visible && JSON.stringify([item, surface]);

	useEffect(() => {
		const observer = new IntersectionObserver((seen) => setVisible(!!seen.at(-1)?.isIntersecting));

		if (box.current) observer.observe(box.current);
		return () => observer.disconnect();
	}, []);

	useEffect(() => {
		if (!wanted || wanted === drawn?.of) return;

		let current = true;
		const draw = async () => {
			if (!current) return;

			const file = new Blob([await picture("POST", url, { items: [stilled(item)] })]);

			if (current) setDrawn({ of: wanted, src: URL.createObjectURL(file) });
		};
		const timer = setTimeout(
			() => {
				// The last picture stays through a refusal, which the item's form explains.
				queue = queue.then(draw).catch(() => {});
			},
			drawn ? TYPING_MS : 0,
		);

		return () => {
			current = false;
			clearTimeout(timer);
		};
	}, [wanted]);

	useEffect(() => () => drawn && URL.revokeObjectURL(drawn.src), [drawn]);

	return (
		<span ref={box} class="thumbnail">
			{drawn && <img src={drawn.src} alt="" draggable={false} />}
		</span>
	);
}
