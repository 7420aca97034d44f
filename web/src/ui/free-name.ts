/** "logo 2.png" for "logo.png", or the next number that is not taken. */
export function freeName(name: string, taken: string[]): string {
	for (let n = 2; ; n++) {
		const numbered = name.replace(/(\.\w{2,4})?$/, ` ${n}$1`);

		if (!taken.includes(numbered)) return numbered;
	}
}
