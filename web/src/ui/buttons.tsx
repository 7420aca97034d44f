import { Copy, type LucideIcon } from "lucide-preact";
import type { ButtonHTMLAttributes } from "preact";
import { useRef } from "preact/hooks";
import { strings } from "../strings";
import { toast } from "./toast";

interface IconButtonProps extends ButtonHTMLAttributes<HTMLButtonElement> {
	Icon: LucideIcon;
	label: string;
}

export function IconButton({ Icon, label, ...rest }: IconButtonProps) {
	return (
		<button type="button" class="icon quiet" aria-label={label} title={label} {...rest}>
			<Icon aria-hidden />
		</button>
	);
}

/** A command or a secret, to be pasted elsewhere. */
export function CopyBox({ text }: { text: string }) {
	const box = useRef<HTMLPreElement>(null);

	// The Clipboard API is only for HTTPS, which a sign on a local network seldom has.
	function copy() {
		if (box.current) getSelection()?.selectAllChildren(box.current);
		if (document.execCommand("copy")) toast(strings.common.copied);
	}

	return (
		<div class="copy-box">
			<pre ref={box}>{text}</pre>
			<IconButton Icon={Copy} label={strings.common.copy} onClick={copy} />
		</div>
	);
}
