// Drags between points that are given as shares of an element's width and height.

export async function pointIn(locator, across = 0.5, down = 0.5) {
	const { x, y, width, height } = await locator.boundingBox();

	return { x: x + width * across, y: y + height * down };
}

/** `arrived` may wait for the page to follow, before the button is let go. */
export async function mouseDrag(page, from, to, arrived) {
	await page.mouse.move(from.x, from.y);
	await page.mouse.down();
	await page.mouse.move(to.x, to.y, { steps: 4 });
	await arrived?.();
	await page.mouse.up();
}

export async function touchDrag(page, from, to, arrived) {
	const session = await page.context().newCDPSession(page);
	const touch = (type, ...touchPoints) =>
		session.send("Input.dispatchTouchEvent", { type, touchPoints });

	await touch("touchStart", from);
	for (const share of [0.3, 0.6, 1])
		await touch("touchMove", {
			x: from.x + (to.x - from.x) * share,
			y: from.y + (to.y - from.y) * share,
		});
	await arrived?.();
	await touch("touchEnd");
	await session.detach();
}
