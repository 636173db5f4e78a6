import Big from "big.js";
import type { LineRowFragment } from "../generated/operations.js";

/** Quantity × price, if the line has a total of its own that differs from it. */
export function usualAmount({ ownAmount, quantity, unitPrice }: LineRowFragment): string | undefined {
  const usual = new Big(quantity).times(unitPrice);
  return ownAmount === null || usual.eq(ownAmount) ? undefined : usual.toFixed();
}
