import { describe, expect, it } from "@jest/globals";
import { decodeJwt } from "jose";
import { CustomersDocument } from "../generated/operations.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer } from "../support/builders.js";
import { runCli } from "../support/cli.js";
import { aClient } from "../support/client.js";

const settings = { ...WITH_AUTH, PAGEBOUND_JWT_ISSUER: "shop", PAGEBOUND_JWT_AUDIENCE: "orders" };
const api = await anApi(settings);
for (const handle of ["north", "south"]) await aCustomer(api, { handle });

describe("token", () => {
  it.each([
    ["--staff", { role: "staff" }, 12 * 3600, ["north", "south"]],
    ["--customer south --expires-in 15m", { role: "customer", sub: "south" }, 900, ["south"]],
  ])("%s prints a token that the server accepts", async (args, claims, seconds, visible) => {
    const token = (await runCli(["token", ...args.split(" ")], settings)).stdout.trim();
    const { iat, exp, ...others } = decodeJwt(token);
    const { customers } = await aClient(api.url, token).query(CustomersDocument);

    expect([others, exp! - iat!]).toEqual([
      { ...claims, iss: "shop", aud: "orders", jti: expect.any(String) },
      seconds,
    ]);
    expect(customers.edges.map(({ node }) => node.handle)).toEqual(visible);
  });

  it.each([
    [[], WITH_AUTH, "Say whom the token is for: --staff, --metrics, or --customer HANDLE."],
    [["--staff"], {}, "Set PAGEBOUND_JWT_SECRET to the secret that the server uses."],
    [["--staff", "--customer", "south"], WITH_AUTH, "'--staff' cannot be used with option '--customer"],
    [["--staff", "--expires-in", "0h"], WITH_AUTH, "It must be a number and one of s, m, h or d"],
  ])("refuses %j", async (args, env, message) => {
    expect(await runCli(["token", ...args], env)).toEqual({
      code: 1,
      stdout: "",
      stderr: expect.stringContaining(message),
    });
  });
});
