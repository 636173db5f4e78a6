import "reflect-metadata";
import { Field, Float, ID, InputType } from "type-graphql";
import { z } from "zod";
import { AMOUNT_DIGITS, DECIMAL_PLACES, LARGEST_INTEGER, PRICE_DIGITS } from "../../db/limits.js";
import { DateTime, Decimal } from "../../engine/type-graphql/index.js";
import { Optional } from "../arguments.js";
import { clearsTo, decimal, idOf, label, moment, text } from "./input.js";

@InputType({ description: "A named fact about a line." })
class OrderLineDetailInput {
  @Field(() => String, { description: "What the fact is." }) name!: string;
  @Field(() => String, { description: "What it says." }) value!: string;
}

@InputType({ description: "A new line." })
export class OrderLineInput {
  @Field(() => String, { description: "The stock code of a stored product." }) sku!: string;
  @Field(() => Float, { description: "To six decimal places. Negative for a return." }) quantity!: number;
  @Field(() => Decimal, { description: "The price of one." }) unitPrice!: string;
  @Optional(() => Decimal, "A total of its own, in place of quantity × unitPrice.") ownAmount?: string | null;
  @Optional(() => String, "The line's own wording.") description?: string | null;
  @Optional(() => DateTime, "When it was shipped.") shippedAt?: string | null;
  @Optional(() => [OrderLineDetailInput], "Kept in this order.") details?: OrderLineDetailInput[] | null;
}

@InputType({ description: "Changes to a line. An absent field stays as it is, and a null one is cleared." })
export class UpdateOrderLineInput {
  @Optional(
    () => Float,
    "Cannot be cleared. An own amount follows it in proportion, unless one is given too.",
  )
  quantity?: number | null;
  @Optional(() => Decimal, "Cannot be cleared.") unitPrice?: string | null;
  @Optional(() => Decimal, "A total of its own. Cleared, it is quantity × unitPrice again.") ownAmount?:
    string | null;
  @Optional(() => String, "The line's own wording.") description?: string | null;
  @Optional(() => DateTime, "When it was shipped.") shippedAt?: string | null;
}

@InputType()
abstract class OrderMoneyInput {
  @Optional(() => Decimal, "Taken off the order as a whole. Null is 0.") discount?: string | null;
  @Optional(() => Decimal, "The charge for delivery. Null is 0.") shipping?: string | null;
  @Optional(() => Decimal, "The tax on the order. Null is 0.") tax?: string | null;
  @Optional(() => Boolean, "Whether the lines' amounts already hold the tax. Null is false.") taxIncluded?:
    boolean | null;
}

@InputType({ description: "A new order." })
export class CreateOrderInput extends OrderMoneyInput {
  @Optional(() => String, "A number that no order has. Without it, one like ORD-17 is given.") number?:
    string | null;
  @Optional(() => ID, "Who placed it.") customerId?: string | null;
  @Optional(() => String, "An ISO 4217 code, such as EUR.") currency?: string | null;
  @Optional(() => DateTime, "Without it, now.") placedAt?: string | null;
  @Optional(() => [OrderLineInput], "Numbered from 1, in this order.") lines?: OrderLineInput[] | null;
}

@InputType({ description: "Changes to an order. An absent field stays as it is, and a null one is cleared." })
export class UpdateOrderInput extends OrderMoneyInput {
  @Optional(() => String, "A number that no other order has. Cannot be cleared.") number?: string | null;
  @Optional(() => ID, "Who placed it.") customerId?: string | null;
  @Optional(() => String, "An ISO 4217 code, such as EUR. No amount is converted.") currency?: string | null;
  @Optional(() => DateTime, "When it was placed. Cannot be cleared.") placedAt?: string | null;
}

// Each check turns an input into the values of its table's columns.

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

/** Unlike `Intl.supportedValuesOf`, this knows the currencies of old orders too. */
const CURRENCIES = new Intl.DisplayNames("en", { type: "currency", fallback: "none" });

export const orderChanges = z.object({
  number: label.optional(),
  customerId: idOf("Customer")
    .transform((key) => key.customerId)
    .nullish(),
  currency: z
    .string()
    .refine((code) => /^[A-Z]{3}$/.test(code) && CURRENCIES.of(code), "must be an ISO 4217 code, such as EUR")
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
