import { z } from "zod";
import { isStorableText } from "../engine/index.js";
import { DECIMAL_PLACES, MAX_LABEL_LENGTH, MAX_TEXT_LENGTH } from "../db/limits.js";
import { badValue, refuseAny, type Fault } from "./errors.js";
import { keyInId, type NodeKey, type NodeType } from "./global-id.js";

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
