import type { ComponentChildren } from "preact";
import "./tiles.css";

interface Props {
	name: string;
	/** Where the card leads, if anywhere. */
	link?: string;
	picture: ComponentChildren;
	note: ComponentChildren;
	/** Its actions. */
	children?: ComponentChildren;
}

/** One card of a `<ul class="tiles">`. */
export function Tile({ name, link, picture, note, children }: Props) {
	const title = <bdi>{name}</bdi>;

	return (
		<li class="card tile">
			<div class="tile-picture">{picture}</div>
			<div class="tile-caption">
				<div class="tile-words">
					<h2>{link ? <a href={link}>{title}</a> : title}</h2>
					<p class="note">{note}</p>
				</div>
				{children}
			</div>
		</li>
	);
}
