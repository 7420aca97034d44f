import { Pencil } from "lucide-preact";
import { path, request } from "../api/client";
import { strings } from "../strings";
import { IconButton } from "./buttons";
import { DeleteButton } from "./dialog";
import type { Column } from "./table";

/** A table's last column, for rows of `collection`. `warning` says what follows from deleting. */
export const editAndDelete = <T extends { name: string }>(
	collection: string,
	warning: string,
	onEdit: (row: T) => void,
): Column<T> => ({
	title: strings.common.actions,
	holds: "actions",
	cell: (row) => (
		<>
			<IconButton
				Icon={Pencil}
				label={strings.common.editNamed(row.name)}
				onClick={() => onEdit(row)}
			/>
			<DeleteButton
				name={row.name}
				warning={warning}
				onDelete={() => request("DELETE", path`/${collection}/${row.name}`)}
			/>
		</>
	),
});
