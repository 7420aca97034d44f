// What each release stored opens whole: its data directory, its backup, and its nodes' state.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ask, differences } from "./answers.js";
import { openController, rgbOf, snapshot, untilShown } from "./pictures.js";
import { fixture, releases } from "./releases.js";
import { BOARDS, REOPENED, STRIP } from "./show.js";
import { callSession, setCalendar, unpack, withRig } from "./stage.js";

const CHANGES = "/changes?limit=1000";

/** The record of changes only grows, and a restore numbers its rows afresh. */
function lostChanges(then, now) {
	let from = 0;

	return then.items.flatMap(({ id, ...change }) => {
		const at = now.items.findIndex((row, i) => i >= from && !differences(change, row).length);

		from = Math.max(from, at + 1);
		return at < 0 ? `change ${id} is lost: ${JSON.stringify(change)}` : [];
	});
}

async function assertSameAnswers(rig, answers) {
	const found = [];

	for (const [path, then] of Object.entries(answers))
		found.push(...(path === CHANGES ? lostChanges : differences)(then, await ask(rig, path), path));
	assert.deepEqual(found, []);
}

async function assertSignsIn(rig, { tokens = [], users = [] }) {
	const tries = [
		...tokens.map(({ role, token }) => [role, { Authorization: `Bearer ${token}` }]),
		...users.map(({ role, name, password }) => [role, {}, { name, password }]),
	];

	for (const [role, ...call] of tries)
		assert.equal((await (await callSession(rig, ...call)).json()).role, role, JSON.stringify(call));
}

/** A name is bound to its key, so only the node that has the old one gets in. */
async function assertNodesReturn(rig) {
	await Promise.all(Object.entries(BOARDS).map((node) => rig.node(...node)));
	await untilShown("the old picture", () => snapshot(rig, "strip"), rgbOf(STRIP.live, STRIP));
}

const itemTypesIn = (items) =>
	items.flatMap(({ type, zones = [] }) => [type, ...zones.flatMap((z) => itemTypesIn(z.items))]);

for (const release of releases) {
	const answers = JSON.parse(fixture(release, "answers.json.gz"));
	const secrets = JSON.parse(fixture(release, "secrets.json"));

	/** A test of today's programs, an hour after the release left `directories`. */
	const check = (title, directories, body) =>
		test(`${release.name}: ${title}`, () =>
			withRig(async (rig) => {
				unpack(rig, release, ...directories);
				setCalendar(rig, REOPENED);
				await rig.start();
				await body(rig);
			}));

	test(`${release.name}: the fixtures have something in every list, and every type of item`, () => {
		const { paths, components } = JSON.parse(fixture(release, "openapi.json.gz"));
		const named = ({ $ref }) => components.schemas[$ref.split("/").pop()];
		const lists = Object.keys(paths).filter((path) => `${path}/{name}` in paths && paths[path].get);
		const isHeld = (list) =>
			Object.entries(answers).some(([path, { items }]) => path.startsWith(list) && items?.length);

		assert.deepEqual(
			[...lists, "/plays", "/changes"].filter((list) => !isHeld(list)),
			[],
		);
		assert.deepEqual(
			new Set(itemTypesIn(answers["/playlists"].items.flatMap(({ items }) => items))),
			new Set(components.schemas.Item.oneOf.map((item) => named(item).properties.type.const)),
		);
	});

	check(
		"its data gives the same answers and files, at a second start too",
		["data"],
		async (rig) => {
			await assertSameAnswers(rig, answers);
			await rig.server.stop();
			await rig.start();
			await assertSameAnswers(rig, answers);
		},
	);

	check("its tokens, passwords and session sign in", ["data"], async (rig) => {
		const { admin, tokens, users, reset, session } = secrets;
		const { name } = await (await callSession(rig, { Cookie: session.cookie })).json();

		assert.equal(name, session.name);
		await assertSignsIn(rig, { tokens: [admin, ...tokens], users: [...users, reset] });
	});

	check("its nodes' keys admit today's nodes", ["data", ...Object.keys(BOARDS)], assertNodesReturn);

	check("today's node plays its standby loop, with no server", ["data", "strip"], async (rig) => {
		const { flags, look } = await openController();

		await rig.server.stop();
		rig.launchNode("strip", BOARDS.strip, ...flags);
		await untilShown("the standby loop", look, rgbOf(STRIP.standby, STRIP));
	});

	check("its backup restores on a new server", Object.keys(BOARDS), async (rig) => {
		await rig.fetch("POST", "/restore", fixture(release, "backup.tar.gz"));
		await assertSameAnswers(rig, answers);
		await assertSignsIn(rig, secrets);
		await assertNodesReturn(rig);
	});
}
