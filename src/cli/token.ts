import { Command, InvalidArgumentError, Option } from "commander";
import { authSettings } from "../server/auth/settings.js";
import { readSettings } from "../server/read-settings.js";

export const tokenCommand = new Command("token")
  .description("print a token signed with PAGEBOUND_JWT_SECRET")
  .addOption(new Option("--staff", "for staff, who see and do everything").conflicts("customer"))
  .option("--customer <handle>", "for a customer, who reads their own orders")
  .option("--expires-in <time>", "such as 15m, 12h or 30d", lifetime, "12h")
  .action(
    async ({ staff, customer, expiresIn }: { staff?: boolean; customer?: string; expiresIn: string }) => {
      if (!staff && !customer) throw new Error("Say whom the token is for: --staff, or --customer HANDLE.");
      const settings = readSettings(authSettings, process.env);
      if (!settings.PAGEBOUND_JWT_SECRET)
        throw new Error("Set PAGEBOUND_JWT_SECRET to the secret that the server uses.");
      const { signToken } = await import("../server/auth/tokens.js");
      console.log(
        await signToken(
          settings,
          customer ? { role: "customer", handle: customer } : { role: "staff" },
          expiresIn,
        ),
      );
    },
  );

function lifetime(text: string): string {
  if (/^[1-9]\d{0,5}[smhd]$/.test(text)) return text;
  throw new InvalidArgumentError("It must be a number and one of s, m, h or d, such as 12h.");
}
