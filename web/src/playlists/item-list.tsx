// The items of a playlist or of a zone. One at a time opens into its form.
import { ChevronDown, Copy, GripVertical, Trash2 } from "lucide-preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ItemInput } from "../api/schema";
import { useCan } from "../session/use-session";
import { strings } from "../strings";
import { ARROWS } from "../ui/arrows";
import { IconButton } from "../ui/buttons";
import { itemTitle } from "../ui/item-title";
import { mayStopUploads } from "../ui/uploads";
import { copyOf, keyOf, moved, spliced } from "./draft";
import type { PartProps } from "./form";
import { ItemForm } from "./item-form";
import { itemTypes } from "./item-types";
import { ProblemContext, within } from "./problem";
import type { Surface } from "./surface";
import { Thumbnail } from "./thumbnail";
import { useSortable } from "./use-sortable";

/** A list of thousands would make typing slow. */
const PAGE = 100;
const words = strings.playlists.items;

interface Props extends PartProps<ItemInput[]> {
	surface: Surface;
	/** The key of the open item. */
	open: number | null;
	onOpen(key: number | null): void;
}

function Summary({
	item,
	surface,
	faulty,
}: {
	item: ItemInput;
	surface: Surface;
	faulty: boolean;
}) {
	const type = strings.itemTypes[item.type];
	const title = itemTitle(item).trim() || type;

	return (
		<>
			<span class="item-picture">
				<Thumbnail item={item} surface={surface} />
			</span>
			<span class="item-words">
				<bdi class="one-line">{title}</bdi>
				<span class="note">{words.summary(title === type ? null : type, item.duration_ms)}</span>
			</span>
			{faulty && <span class="badge bad">{words.faulty}</span>}
			<ChevronDown aria-hidden />
		</>
	);
}

interface AddProps {
	title: string;
	surface: Surface;
	onAdd(item: ItemInput): void;
}

function AddButtons({ title, surface, onAdd }: AddProps) {
	return (
		<fieldset class="item-add">
			<legend>{title}</legend>
			{Object.entries(itemTypes).map(([type, { Icon, fresh }]) => (
				<button key={type} type="button" onClick={() => onAdd(fresh(surface))}>
					<Icon aria-hidden />
					{strings.itemTypes[type as ItemInput["type"]]}
				</button>
			))}
		</fieldset>
	);
}

export function ItemList({ value: items, onChange, path, surface, open, onOpen }: Props) {
	const canEdit = useCan("editor");
	const problem = useContext(ProblemContext);
	const [limit, setLimit] = useState(PAGE);
	const [news, setNews] = useState("");
	const shown = Math.max(limit, items.findIndex((item) => keyOf(item) === open) + 1);
	const list = useSortable(move);
	const focusNext = useRef<{ index: number; selector: string }>();

	useLayoutEffect(() => {
		const { index = -1, selector = "" } = focusNext.current ?? {};

		focusNext.current = undefined;
		list.current?.children[index]?.querySelector<HTMLElement>(selector)?.focus();
	});

	function move(from: number, to: number) {
		if (to < 0 || to >= items.length) return;
		onChange(moved(items, from, to));
		setLimit(Math.max(limit, to + 1));
		setNews(words.moved(to + 1, items.length));
		focusNext.current = { index: to, selector: ".grip" };
	}

	function moveByKey(event: KeyboardEvent, index: number) {
		const by = ARROWS[event.key]?.y;

		if (!by) return;
		event.preventDefault();
		move(index, index + by);
	}

	function insert(index: number, item: ItemInput) {
		if (!mayStopUploads()) return;
		onOpen(keyOf(item));
		onChange(spliced(items, index, 0, item));
		focusNext.current = { index, selector: item.type === "text" ? "textarea" : ".item-toggle" };
	}

	function remove(index: number) {
		onChange(spliced(items, index, 1));
		focusNext.current = { index: Math.min(index, items.length - 2), selector: ".item-toggle" };
	}

	return (
		<div class="stack">
			{items.length === 0 && <p class="banner">{words.none}</p>}
			<ol ref={list} class="item-list">
				{items.slice(0, shown).map((item, index) => {
					const key = keyOf(item);
					const itemPath = `${path}/${index}`;

					return (
						<li key={key} data-open={key === open}>
							<div class="item-head">
								{canEdit && (
									<IconButton
										class="icon quiet grip"
										Icon={GripVertical}
										label={words.move(index + 1)}
										onKeyDown={(event) => moveByKey(event, index)}
									/>
								)}
								<button
									type="button"
									class="item-toggle"
									aria-expanded={key === open}
									onClick={() => mayStopUploads() && onOpen(key === open ? null : key)}
								>
									<Summary item={item} surface={surface} faulty={within(problem, itemPath)} />
								</button>
								{canEdit && (
									<span class="item-actions">
										<IconButton
											Icon={Copy}
											label={words.duplicate(index + 1)}
											onClick={() => insert(index + 1, copyOf(item))}
										/>
										<IconButton
											Icon={Trash2}
											label={words.remove(index + 1)}
											onClick={() => remove(index)}
										/>
									</span>
								)}
							</div>
							{key === open && (
								<ItemForm
									surface={surface}
									path={itemPath}
									value={item}
									onChange={(changed) => onChange(spliced(items, index, 1, changed))}
								/>
							)}
						</li>
					);
				})}
			</ol>
			{items.length > shown && (
				<button type="button" onClick={() => setLimit(shown + PAGE)}>
					{words.showMore(items.length - shown)}
				</button>
			)}
			{canEdit && (
				<AddButtons
					title={path === "/items" ? words.add : words.addToZone}
					surface={surface}
					onAdd={(item) => insert(items.length, item)}
				/>
			)}
			<p class="unseen" aria-live="polite">
				{news}
			</p>
		</div>
	);
}
