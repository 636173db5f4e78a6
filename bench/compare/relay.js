// Stands between servers and the database at DATABASE_URL, and holds back each of its replies for a millisecond.
import { connect, createServer } from "node:net";
import { setTimeout } from "node:timers";
import { listen } from "../peers/listen.js";

const { hostname: host, port } = new URL(process.env.DATABASE_URL);

listen(
  createServer({ noDelay: true }, (client) => {
    const database = connect({ host, port: Number(port), noDelay: true });
    client.pipe(database);
    // Timers of one length fire in the order they were set.
    database.on("data", (data) => setTimeout(() => client.write(data), 1));
    database.on("close", () => setTimeout(() => client.end(), 1)).on("error", () => {});
    client.on("error", () => database.destroy());
  }),
);
