import { eq } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { driverError, errorCode, UNIQUE_VIOLATION } from "../../db/failure.js";
import { DECIMAL_PLACES, MAX_LABEL_LENGTH, MAX_TEXT_LENGTH } from "../../db/limits.js";
import { isStorableText } from "../arguments.js";
import type { PoolOrTransaction } from "../context.js";
import { keyInId, type NodeKey, type NodeType } from "../global-id.js";
import { alreadyTaken, badValue, inputError, refuseAny, type Fault } from "./errors.js";

// GraphQL has checked the types. These check that a value can be stored exactly as it is.

function textOf(most: number): z.ZodString {
  return z
    .string("must not be null")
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

/** For the text of a DateTime, which keeps further digits for the sake of filters. */
export const moment = z
  .string("must not be null")
  .refine((value) => !/\.\d{6}0*[1-9]/.test(value), "cannot be more precise than a microsecond");

/** An id, which becomes the key in it. */
export function idOf<Type extends NodeType>(type: Type): z.ZodType<NodeKey<Type>, string> {
  return z.string().transform((id, { issues }) => {
    const key = keyInId(type, id);
    if (!key) issues.push({ code: "custom", input: id, message: `is not a valid ${type} id` });
    return key ?? z.NEVER;
  });
}

/** A value that null clears to `cleared`, where the column cannot hold a null. */
export function clearsTo<Value>(schema: z.ZodType<Value>, cleared: Value): z.ZodType<Value | undefined> {
  return schema
    .nullable()
    .transform((value) => value ?? cleared)
    .optional();
}

type Values<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** Checks all of a mutation's arguments at once. One error lists their faults. */
export function checked<Shape extends z.ZodRawShape>(
  shape: Shape,
  values: Record<keyof Shape, unknown>,
): Values<Shape> {
  const [parsed, faults] = parse(shape, values);
  refuseAny(faults);
  return parsed;
}

/** The same, but the error also lists the faults that `look` finds in the store. With no bad value, it is not called. */
export async function checkedWith<Shape extends z.ZodRawShape>(
  shape: Shape,
  values: Record<keyof Shape, unknown>,
  look: () => Promise<Fault[]>,
): Promise<Values<Shape>> {
  const [parsed, faults] = parse(shape, values);
  if (faults.length > 0) refuseAny([...faults, ...(await look())]);
  return parsed;
}

/**
 * The changes of an update, without those that only repeat a stored value which we would refuse or tidy. An import, plain
 * SQL or an earlier release may have stored one, and a client must be able to send back whatever it read.
 */
export async function withoutRepeats<Type extends NodeType>(
  input: object,
  check: z.ZodType<Record<string, unknown>>,
  [type, id]: [Type, string],
  find: (key: NodeKey<Type>) => Promise<object | null>,
): Promise<object> {
  const { data, error } = check.safeParse(input);
  const entries: [string, unknown][] = Object.entries(input);
  const doubtful = entries.filter(
    ([name, given]) =>
      error?.issues.some(({ path }) => path[0] === name) ||
      (Array.isArray(given) && !isDeepStrictEqual(data?.[name], given)),
  );
  const key = doubtful.length > 0 && keyInId(type, id);
  if (!key) return input;
  const stored: Record<string, unknown> = { ...(await find(key)) };
  const repeats = doubtful.filter(([name, given]) => isDeepStrictEqual(stored[name], given));
  return Object.fromEntries(entries.filter((entry) => !repeats.includes(entry)));
}

function parse<Shape extends z.ZodRawShape>(
  shape: Shape,
  values: Record<keyof Shape, unknown>,
): [Values<Shape>, Fault[]] {
  const faults: Fault[] = [];
  const entries = Object.entries(shape).map(([name, schema]) => {
    const { data, error } = z.safeParse(schema, values[name]);
    for (const { path, message } of error?.issues ?? [])
      faults.push(badValue(z.core.toDotPath([name, ...path]), message));
    return [name, data];
  });
  return [Object.fromEntries(entries) as Values<Shape>, faults];
}

// A code is what people call a row by: an order's number, a customer's handle, a product's SKU.

/**
 * Runs a write that stores a code in `column`, without the spaces around it, as an import would. A code that is
 * stored with its spaces keeps them, so that it stays its row's own and is taken for any other.
 */
export async function storingCode<Code extends string | undefined, Result>(
  db: PoolOrTransaction,
  column: PgColumn,
  given: Code,
  write: (code: Code | string) => Promise<Result>,
): Promise<Result> {
  if (given === undefined) return write(given);
  const trimmed = given.trim();
  const code = trimmed !== given && (await db.$count(column.table, eq(column, given))) ? given : trimmed;
  try {
    return await write(code);
  } catch (error) {
    // Citus passes on only the message, in which the constraint's name ends with its shard's.
    if (errorCode(error) === UNIQUE_VIOLATION && String(driverError(error)).includes(`${column.uniqueName}`))
      throw inputError(alreadyTaken(`input.${column.name}`, code));
    throw error;
  }
}
