import Big from "big.js";
import { z } from "zod";
import { AMOUNT_DIGITS, LARGEST_INTEGER, PRICE_DIGITS } from "../../db/limits.js";
import { clearsTo, decimal, idOf, label, moment, text } from "../input.js";

// Each check turns an input of inputs.ts into the values of its table's columns.

export const orderId = idOf("Order");
export const orderIds = z.array(orderId);
export const lineId = idOf("OrderLine");
export const lineIds = z.array(lineId);

export const shippedAt = moment.nullish();
export const lineCount = z.number().min(0, "must not be negative").nullish();

const amount = decimal(AMOUNT_DIGITS);

const exactQuantity = decimal(PRICE_DIGITS).refine(
  (value) => Number(value) >= -LARGEST_INTEGER - 1 && Number(value) <= LARGEST_INTEGER,
  `must be from ${-LARGEST_INTEGER - 1} to ${LARGEST_INTEGER}`,
);

const lineValues = {
  amount: amount.nullish(),
  description: text.nullish(),
  shippedAt,
};

interface Quantities {
  quantity?: number | null;
  exactQuantity?: string | null;
}

/** Runs beside the other fields' faults, so that one error lists them all. */
function quantityRule(holds: (given: Quantities) => boolean, message: string): z.core.$ZodCheck<Quantities> {
  return z.refine<Quantities>(holds, { path: ["quantity"], message, when: () => true });
}

const notBoth = quantityRule(
  (given) => given.quantity == null || given.exactQuantity == null,
  "must not be given beside exactQuantity",
);

function quantityColumns({ quantity, exactQuantity }: Quantities): {
  quantity: number;
  fractionalQuantity: string | null;
} {
  const exact = exactQuantity ?? String(quantity);
  return {
    quantity: new Big(exact).round(0, Big.roundUp).toNumber(),
    fractionalQuantity: exact.includes(".") ? exact : null,
  };
}

const newLine = z
  .object({
    sku: label,
    quantity: z.int().nullish(),
    exactQuantity: exactQuantity.nullish(),
    unitPrice: decimal(PRICE_DIGITS),
    ...lineValues,
    details: z.array(z.object({ name: label, value: text })).nullish(),
  })
  .check(
    notBoth,
    quantityRule(
      (given) => (given.quantity ?? given.exactQuantity) != null,
      "must be given, or else exactQuantity",
    ),
  )
  .transform(({ quantity, exactQuantity, amount, ...others }) => ({
    ...others,
    ...quantityColumns({ quantity, exactQuantity }),
    ownAmount: amount,
  }));

export const newLines = z.array(newLine);

export const lineChanges = z
  .object({
    quantity: z.int("must not be null").optional(),
    exactQuantity: exactQuantity.optional(),
    unitPrice: decimal(PRICE_DIGITS).optional(),
    ...lineValues,
  })
  .check(notBoth)
  .transform(({ quantity, exactQuantity, amount, ...others }) => ({
    ...others,
    ...((quantity ?? exactQuantity) !== undefined && quantityColumns({ quantity, exactQuantity })),
    ownAmount: amount,
  }));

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
