// FullCalendar loads preact/compat, which makes every input's onChange fire at each key, as React's
// does, on every page. The calendar has no inputs, so they are left as Preact has them.
import "preact/compat";
import { options } from "preact";

const likeReact = options.vnode;

options.vnode = (vnode) => {
	if (vnode.type !== "input" && vnode.type !== "textarea") likeReact?.(vnode);
};
