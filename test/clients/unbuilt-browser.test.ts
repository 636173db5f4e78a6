import { expect, it } from "@jest/globals";
import { fastify } from "fastify";
import { authSettings } from "../../src/server/auth/settings.js";
import { addWebRoutes } from "../../src/server/http/web-route.js";
import { aFolder } from "../support/cli.js";

it("starts without the order browser's files, and says at / how to build them", async () => {
  const app = fastify();
  await addWebRoutes(app, authSettings.parse({}), `${await aFolder()}/missing`);

  const { statusCode, body } = await app.inject("/");

  expect([statusCode, body]).toEqual([404, expect.stringContaining('Run "npm run build:web"')]);
});
