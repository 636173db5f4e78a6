import { Command, InvalidArgumentError, Option } from "commander";
import type { Identity } from "../server/auth/tokens.js";
import { authSettings, readSettings } from "../server/settings.js";

interface Flags {
  readonly staff?: boolean;
  readonly metrics?: boolean;
  readonly customer?: string;
  readonly subject?: string;
  readonly expiresIn: string;
}

export const tokenCommand = new Command("token")
  .description("print a token signed with PAGEBOUND_JWT_SECRET")
  .addOption(new Option("--staff", "for staff, who see and do everything").conflicts(["customer", "metrics"]))
  .addOption(
    new Option("--customer <handle>", "for a customer, who reads their own orders").conflicts("metrics"),
  )
  .option("--metrics", "for a scraper, which reads /metrics and nothing else")
  .addOption(
    new Option(
      "--subject <name>",
      "tokens with one subject share their limits and idempotency keys",
    ).conflicts("customer"),
  )
  .option("--expires-in <time>", "such as 15m, 12h or 30d", lifetime, "12h")
  .action(async ({ staff, metrics, customer, subject, expiresIn }: Flags) => {
    if (!staff && !metrics && !customer)
      throw new Error("Say whom the token is for: --staff, --metrics, or --customer HANDLE.");
    const settings = readSettings(authSettings, process.env);
    if (!settings.PAGEBOUND_JWT_SECRET)
      throw new Error("Set PAGEBOUND_JWT_SECRET to the secret that the server uses.");
    const { signToken } = await import("../server/auth/tokens.js");
    const identity: Identity = customer
      ? { role: "customer", handle: customer }
      : { role: staff ? "staff" : "metrics" };
    console.log(await signToken(settings, { ...identity, subject }, expiresIn));
  });

function lifetime(text: string): string {
  if (/^[1-9]\d{0,5}[smhd]$/.test(text)) return text;
  throw new InvalidArgumentError("It must be a number and one of s, m, h or d, such as 12h.");
}
