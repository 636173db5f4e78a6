import { expect, it } from "@jest/globals";
import { fastify } from "fastify";
import { addWebRoutes } from "../../src/server/http/web-route.js";
import { serverSettings } from "../../src/server/settings.js";
import { aFolder } from "../support/cli.js";
import { atEnd } from "../support/database.js";

it("starts without the order browser's files, and says at / how to build them", async () => {
  const app = fastify();
  atEnd(() => app.close());
  await addWebRoutes(app, serverSettings.parse({}), `${await aFolder()}/missing`);

  const reply = await fetch(await app.listen({ host: "127.0.0.1", port: 0 }));

  expect([reply.status, await reply.text()]).toEqual([
    404,
    expect.stringContaining('Run "npm run build:web"'),
  ]);
});
