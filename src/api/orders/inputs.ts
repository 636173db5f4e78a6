import "reflect-metadata";
import { Field, Float, ID, InputType } from "type-graphql";
import { DateTime, Decimal, Optional } from "../../engine/type-graphql/index.js";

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
