// Sends a file of RGB bytes through libraries that we did not write:
//   send.js sacn|artnet HOST:PORT FILE FIRST-UNIVERSE [PRIORITY]
// A HOST of "groups" stands for sACN's multicast, and is only for a network namespace.
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import Artnet from "artnet";
import { Sender } from "sacn";

const SLOTS = 510;
const [library, address, file, first, priority = 100] = process.argv.slice(2);
const [host, port] = address.split(":");

// Both libraries would otherwise broadcast.
if (!host || !Number(port)) throw new Error(`"${address}" is not HOST:PORT.`);

const libraries = {
	async sacn(universe, slots) {
		const useUnicastDestination = host === "groups" ? undefined : host;
		const sender = new Sender({ universe, port: Number(port), useUnicastDestination });

		await sender.send({
			payload: Object.fromEntries(slots.map((level, i) => [i + 1, level])),
			useRawDmxValues: true,
			priority: Number(priority),
			cid: Buffer.alloc(16, Number(priority)),
		});
		sender.close();
	},
	async artnet(universe, slots) {
		const sender = new Artnet({ host, port, sendAll: true });

		await promisify(sender.set)(universe, 1, slots);
		sender.close();
	},
};

const bytes = [...readFileSync(file)];

for (let i = 0; i * SLOTS < bytes.length; i++)
	await libraries[library](Number(first) + i, bytes.slice(i * SLOTS, (i + 1) * SLOTS));
