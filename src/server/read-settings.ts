import type { z } from "zod";

/** Reads settings by their schema. An empty variable counts as unset. Errors never show a value, as some are secret. */
export function readSettings<Schema extends z.ZodType>(
  schema: Schema,
  env: NodeJS.ProcessEnv,
): z.output<Schema> {
  const result = schema.safeParse(Object.fromEntries(Object.entries(env).filter(([, value]) => value)));
  if (result.success) return result.data;
  throw new Error(
    result.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join("\n"),
  );
}
