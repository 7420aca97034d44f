// Drags between points that are given as shares of an element's width and height.

export async function pointIn(locator, across = 0.5, down = 0.5) {
	const { x, y, width, height } = await locator.boundingBox();

	return { x: x + width * across, y: y + height * down };
}

/** A hand takes a frame over each move. Drag libraries count on it, and start on a timer. */
async function travel(page, from, to, moveTo) {
	for (const share of [0.25, 0.5, 0.75, 1]) {
		await moveTo({ x: from.x + (to.x - from.x) * share, y: from.y + (to.y - from.y) * share });
		await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
	}
}

/** `arrived` may wait for the page to follow, before the button is let go. */
export async function mouseDrag(page, from, to, arrived) {
	await page.mouse.move(from.x, from.y);
	await page.mouse.down();
	await travel(page, from, to, ({ x, y }) => page.mouse.move(x, y));
	await arrived?.();
	await page.mouse.up();
}

export async function touchDrag(page, from, to, arrived) {
	const session = await page.context().newCDPSession(page);
	const touch = (type, ...touchPoints) =>
		session.send("Input.dispatchTouchEvent", { type, touchPoints });

	await touch("touchStart", from);
	await travel(page, from, to, (point) => touch("touchMove", point));
	await arrived?.();
	await touch("touchEnd");
	await session.detach();
}
