// What each gesture does, and the dialog that it opens.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Schedule, Wall } from "../api/schema";
import { toastFailure } from "../ui/toast";
import { change, create, freeName, readTarget, StaleError, type Target } from "./changes";
import type { Here } from "./describe";
import { Editor } from "./editor";
import type { Entry } from "./entries";
import { ImportDialog } from "./import";
import type { Range } from "./local-time";
import { moveOne } from "./moves";
import { DeleteDialog, MoveDialog } from "./scope";

const BLANK = {
	name: "",
	brightness: null,
	off: false,
	priority: 0,
	repeat: null,
	except: [],
	timezone: null,
	uid: null,
};

export function useEditing(wall: Wall, today: string, schedules: Schedule[], playlists: string[]) {
	const [dialog, setDialog] = useState<ComponentChildren>(null);
	const hereFor = ({ schedule }: Target): Here => ({
		today,
		zone: schedule.timezone ?? wall.timezone,
	});

	/** A dialog that another replaces still reports that it closed, and must not close that one. */
	function show(draw: (close: () => void) => ComponentChildren) {
		const drawn = draw(() =>
			setDialog((shown: ComponentChildren) => (shown === drawn ? null : shown)),
		);

		setDialog(drawn);
	}

	function edit(target: Target, entry?: Entry) {
		const shared = { target, here: hereFor(target) };

		show((close) => (
			<Editor
				{...shared}
				onClose={close}
				key={target.etag}
				wall={wall}
				contestedAt={entry?.lostAt ?? entry?.occurrence.start}
				playlists={playlists}
				schedules={schedules}
				onReload={() => open(target.schedule.name)}
				onDelete={() => show((done) => <DeleteDialog {...shared} onClose={done} />)}
			/>
		));
	}

	function open(name: string, entry?: Entry) {
		readTarget(name, entry?.count === 1 ? entry.occurrence : undefined).then(
			(target) => edit(target, entry),
			toastFailure,
		);
	}

	async function move({ occurrence }: Entry, to: Range, undo: () => void) {
		const shown = schedules.find(({ name }) => name === occurrence.schedule);
		const target = await readTarget(occurrence.schedule, occurrence);
		let moved = false;

		// A list has no tags, so this is how to know that the tag is of what was dragged.
		if (JSON.stringify(shown) !== JSON.stringify(target.schedule)) throw new StaleError();
		if (!target.schedule.repeat)
			return change(target, "one", moveOne(target.schedule, occurrence, to));
		show((close) => (
			<MoveDialog
				target={target}
				occurrence={occurrence}
				to={to}
				here={hereFor(target)}
				onMoved={() => {
					moved = true;
				}}
				onClose={() => {
					if (!moved) undo();
					close();
				}}
			/>
		));
	}

	return {
		dialog,
		open,
		draw: (range: Range, playlist = playlists.length === 1 ? playlists[0] : null) =>
			edit({
				schedule: { ...BLANK, ...range, wall: wall.name, playlist: playlist ?? null },
				etag: null,
			}),
		drop: (playlist: string, range: Range) =>
			create(freeName(playlist, schedules), { ...range, wall: wall.name, playlist }).catch(
				toastFailure,
			),
		move: (entry: Entry, to: Range, undo: () => void) =>
			move(entry, to, undo).catch((error) => {
				undo();
				toastFailure(error);
			}),
		importFile: () => show((close) => <ImportDialog wall={wall.name} onClose={close} />),
	};
}
