import "reflect-metadata";
import { Field, ID, InputType, Int } from "type-graphql";
import { z } from "zod";
import { DateTime, Decimal, Optional } from "../connection/type-graphql/index.js";
import { AMOUNT_DIGITS, PRICE_DIGITS } from "../db/limits.js";
import { decimal, label, text } from "../graph/input.js";

@InputType({ description: "A named fact about a line." })
class OrderLineDetailInput {
  @Field(() => String, { description: "What the fact is." }) name!: string;
  @Field(() => String, { description: "What it says." }) value!: string;
}

@InputType({ description: "A new line." })
export class OrderLineInput {
  @Field(() => String, { description: "The stock code of a stored product." }) sku!: string;
  @Field(() => Int, { description: "Negative for a return." }) quantity!: number;
  @Field(() => Decimal, { description: "The price of one." }) unitPrice!: string;
  @Optional(() => Decimal, "A total of its own, in place of quantity × unitPrice.") amount?: string | null;
  @Optional(() => String, "The line's own wording.") description?: string | null;
  @Optional(() => DateTime, "When it was shipped.") shippedAt?: string | null;
  @Optional(() => [OrderLineDetailInput], "Kept in this order.") details?: OrderLineDetailInput[] | null;
}

@InputType({ description: "Changes to a line. An absent field stays as it is, and a null one is cleared." })
export class UpdateOrderLineInput {
  @Optional(() => Int, "Cannot be cleared.") quantity?: number | null;
  @Optional(() => Decimal, "Cannot be cleared.") unitPrice?: string | null;
  @Optional(() => Decimal, "A total of its own. Cleared, it is quantity × unitPrice again.") amount?:
    string | null;
  @Optional(() => String, "The line's own wording.") description?: string | null;
  @Optional(() => DateTime, "When it was shipped.") shippedAt?: string | null;
}

@InputType({ description: "A new order." })
export class CreateOrderInput {
  @Optional(() => String, "A number that no order has. Without it, one like ORD-17 is given.") number?:
    string | null;
  @Optional(() => ID, "Who placed it.") customerId?: string | null;
  @Optional(() => String, "An ISO 4217 code, such as EUR.") currency?: string | null;
  @Optional(() => DateTime, "Without it, now.") placedAt?: string | null;
  @Optional(() => [OrderLineInput], "Numbered from 1, in this order.") lines?: OrderLineInput[] | null;
}

const lineValues = z.object({
  quantity: z.int("must not be null"),
  unitPrice: decimal(PRICE_DIGITS),
  amount: decimal(AMOUNT_DIGITS).nullish(),
  description: text.nullish(),
  shippedAt: z.string().nullish(),
});

export const lineChanges = lineValues.partial();

export const newLines = z.array(
  lineValues.extend({ sku: label, details: z.array(z.object({ name: label, value: text })).nullish() }),
);

export const newOrder = z.object({
  number: label.nullish(),
  customerId: z.string().nullish(),
  currency: z
    .string()
    .regex(/^[A-Z]{3}$/, "must be an ISO 4217 code, such as EUR")
    .nullish(),
  placedAt: z.string().nullish(),
  lines: newLines.nullish(),
});
