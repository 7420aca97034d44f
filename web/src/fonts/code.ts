// Code points, which the API writes as U+2665.

export const codeName = (code: number) => `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;

/** From one character or its code. A digit is that digit, which the API would take for a number. */
export function readCode(typed: string): number | undefined {
	const text = typed.trim() || typed;
	const hex = text.match(/^(?:U\+|0x)([\da-f]{1,6})$/i)?.[1];
	const code = hex ? Number.parseInt(hex, 16) : text.codePointAt(0);

	return (hex || [...text].length === 1) && code !== undefined && code <= 0x10ffff
		? code
		: undefined;
}

/** The character that a code stands for, if it can be seen. */
export const characterOf = (name: string) =>
	String.fromCodePoint(readCode(name) ?? 0).replace(/\p{C}/u, "");
