import { z } from "zod";
import { AMOUNT_DIGITS, DECIMAL_PLACES, LARGEST_INTEGER, PRICE_DIGITS } from "../../db/limits.js";
import { clearsTo, decimal, idOf, label, moment, text } from "../input.js";

// Each check turns an input of inputs.ts into the values of its table's columns.

export const orderId = idOf("Order");
export const orderIds = z.array(orderId);
export const lineId = idOf("OrderLine");
export const lineIds = z.array(lineId);

export const shippedAt = moment.nullish();
export const lineCount = z.number().min(0, "must not be negative").nullish();

const amount = decimal(AMOUNT_DIGITS);

const QUANTITIES = `must be from ${-LARGEST_INTEGER - 1} to ${LARGEST_INTEGER}`;

const quantity = z
  .number("must not be null")
  .min(-LARGEST_INTEGER - 1, QUANTITIES)
  .max(LARGEST_INTEGER, QUANTITIES)
  .refine(
    (value) => Number(value.toFixed(DECIMAL_PLACES)) === value,
    `must have at most ${DECIMAL_PLACES} decimal places`,
  );

const lineValues = z.object({
  quantity,
  unitPrice: decimal(PRICE_DIGITS),
  ownAmount: amount.nullish(),
  description: text.nullish(),
  shippedAt,
});

export const newLines = z.array(
  z.object({
    sku: label,
    ...lineValues.shape,
    details: z.array(z.object({ name: label, value: text })).nullish(),
  }),
);

export const lineChanges = lineValues.partial();

export const orderChanges = z.object({
  number: label.optional(),
  customerId: idOf("Customer")
    .transform((key) => key.customerId)
    .nullish(),
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, "must be an ISO 4217 code, such as EUR")
    .nullish(),
  placedAt: moment.optional(),
  discount: clearsTo(amount, "0"),
  shipping: clearsTo(amount, "0"),
  tax: clearsTo(amount, "0"),
  taxIncluded: clearsTo(z.boolean(), false),
});

export const newOrder = orderChanges.extend({
  number: clearsTo<string | undefined>(label, undefined),
  placedAt: clearsTo<string | undefined>(moment, undefined),
  lines: newLines.nullish(),
});
