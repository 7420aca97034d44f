import { Trash2, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { strings } from "../strings";
import { IconButton } from "./buttons";
import { Failure } from "./states";
import { type Form, useForm } from "./use-form";
import "./dialog.css";

interface Props {
	title: string;
	wide?: boolean;
	onClose(): void;
	children: ComponentChildren;
}

/** Modal for as long as it is drawn. */
export function Dialog({ title, wide, onClose, children }: Props) {
	const ref = useRef<HTMLDialogElement>(null);
	const heading = useId();

	useLayoutEffect(() => {
		const dialog = ref.current;

		dialog?.showModal();
		// Closing is what gives the focus back.
		return () => dialog?.close();
	}, []);

	return (
		<dialog ref={ref} class="card" data-wide={wide} aria-labelledby={heading} onClose={onClose}>
			<h2 id={heading}>{title}</h2>
			{children}
			<IconButton Icon={X} label={strings.common.close} onClick={onClose} />
		</dialog>
	);
}

interface FormProps<T extends object> extends Props {
	form: Form<T>;
	/** The main button's words. */
	action: string;
	danger?: boolean;
	/** Further buttons, at the other end of the row. */
	extra?: ComponentChildren;
	/** The dialog closes if this succeeds, and shows why if not. */
	onSubmit(): Promise<unknown>;
}

/** A component, so that it is drawn after the fields of other components have taken theirs. */
function OtherFailure<T extends object>({ form }: { form: Form<T> }) {
	return <Failure error={form.otherError()} />;
}

export function FormDialog<T extends object>(props: FormProps<T>) {
	const { form, action, danger, extra, onSubmit, children, ...dialog } = props;

	return (
		<Dialog {...dialog}>
			<form class="stack" onSubmit={form.submit(() => onSubmit().then(dialog.onClose))}>
				{children}
				<OtherFailure form={form} />
				<div class="row dialog-actions">
					<div class="row">{extra}</div>
					<button type="button" onClick={dialog.onClose}>
						{strings.common.cancel}
					</button>
					<button type="submit" class={danger ? "danger" : "primary"} aria-busy={form.busy}>
						{action}
					</button>
				</div>
			</form>
		</Dialog>
	);
}

/** Asks before something that cannot be undone. */
export function Confirm(props: Omit<FormProps<object>, "form" | "danger">) {
	return <FormDialog {...props} form={useForm({})} danger />;
}

interface DeleteProps {
	name: string;
	/** What else follows from it. */
	warning?: string;
	onDelete(): Promise<unknown>;
}

export function DeleteButton({ name, warning = strings.common.forGood, onDelete }: DeleteProps) {
	const [asking, setAsking] = useState(false);
	const label = strings.common.deleteNamed(name);

	return (
		<>
			<IconButton Icon={Trash2} label={label} onClick={() => setAsking(true)} />
			{asking && (
				<Confirm
					title={label}
					action={strings.common.delete}
					onSubmit={onDelete}
					onClose={() => setAsking(false)}
				>
					<p>{warning}</p>
				</Confirm>
			)}
		</>
	);
}
