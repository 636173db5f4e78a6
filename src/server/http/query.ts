import type { FastifyRequest } from "fastify";
import { z } from "zod";
import { Refusal } from "../refusal.js";

export const once = z.string("must be given once").optional();
export const flag = z.stringbool("must be true or false").optional();

export function oneOf<const Word extends string>(...words: Word[]): z.ZodOptional<z.ZodType<Word>> {
  return z.enum(words, `must be one of ${words.join(", ")}`).optional();
}

/** A request's query string, or a refusal that names each parameter at fault. */
export function queryOf<Parameters>(
  { query }: FastifyRequest,
  parameters: z.ZodType<Parameters>,
): Parameters {
  const parsed = parameters.safeParse(query);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map((issue) =>
    issue.code === "unrecognized_keys"
      ? `There is no parameter ${issue.keys.join(" or ")}.`
      : `${String(issue.path[0])} ${issue.message}.`,
  );
  throw new Refusal("BAD_REQUEST", problems.join(" "));
}
