// Stands in front of a broker, and turns MQTT 5 away as brokers that speak only 3.1.1 do.
//   node old_broker.js BROKER_PORT MANNER
import { connect, createServer } from "node:net";

const [port, manner] = process.argv.slice(2);
const connack = (code) => (socket) => socket.end(Buffer.from([0x20, 2, 0, code]));
const close = (socket) => socket.end();
const isNew = (level) => level === 5;
let connections = 0;

const [turnsAway, turnAway] = {
	answers: [isNew, connack(1)],
	// It takes the properties' length for the start of the client's name.
	misreads: [isNew, connack(2)],
	closes: [isNew, close],
	resets: [isNew, (socket) => socket.resetAndDestroy()],
	// Two that are no 3.1.1 brokers: a still older one, and the proxy of one that is starting.
	ancient: [() => true, connack(1)],
	starting: [() => connections++ === 0, close],
}[manner];

const server = createServer({ noDelay: true }, (client) => {
	client.on("error", () => client.destroy());
	client.once("data", (greeting) => {
		if (turnsAway(greeting[greeting.indexOf("MQTT") + 4])) return turnAway(client);

		const broker = connect({ host: "127.0.0.1", port, noDelay: true });

		broker.on("error", () => client.destroy());
		client.on("close", () => broker.end());
		broker.write(greeting);
		client.pipe(broker).pipe(client);
	});
});

server.listen(0, "127.0.0.1", () => console.log(`${server.address().port} is open`));
