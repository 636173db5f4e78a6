import { z } from "zod";
import { isStorableText } from "../connection/index.js";
import { badInput } from "../connection/type-graphql/index.js";
import { DECIMAL_PLACES, MAX_LABEL_LENGTH, MAX_TEXT_LENGTH } from "../db/limits.js";

// GraphQL has checked the types. These check that a value can be stored exactly as it is.

function textOf(most: number): z.ZodString {
  return z
    .string()
    .refine(
      (value) => value.length <= most || [...value].length <= most,
      `must be at most ${most} characters long`,
    )
    .refine(isStorableText, "must not hold a NUL or half a surrogate pair");
}

export const text = textOf(MAX_TEXT_LENGTH);
export const label = textOf(MAX_LABEL_LENGTH).regex(/\S/, "must not be blank");

/** For the text of a Decimal, which has no exponent and no spare zeros. */
export function decimal(digits: number): z.ZodString {
  return z
    .string("must not be null")
    .regex(
      new RegExp(`^-?\\d{1,${digits}}(\\.|$)`),
      `must have at most ${digits} digits before the decimal point`,
    )
    .regex(
      new RegExp(`^[^.]*(\\.\\d{1,${DECIMAL_PLACES}})?$`),
      `must have at most ${DECIMAL_PLACES} decimal places`,
    );
}

/** Throws an error that names the first bad field, such as `input.lines[2].unitPrice`. */
export function checked<Schema extends z.ZodType>(
  argument: string,
  schema: Schema,
  value: unknown,
): z.output<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw badInput(`${z.core.toDotPath([argument, ...(issue?.path ?? [])])} ${issue?.message}.`);
}
