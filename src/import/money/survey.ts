import type { TransactionSql } from "postgres";
import type { Slot } from "./slots.js";

/** What a slot's values look like, whatever they mean. */
export interface ColumnStats {
  readonly filled: number;
  readonly nonzero: number;
  readonly least: number;
  readonly largest: number;
  /** Orders that have one value on unlike lines. */
  readonly repeated: number;
  /** Orders that have two values, and the first of them. */
  readonly varied: number;
  readonly firstVaried: string | null;
  /** Every value is a well-known rate of VAT, and some occur more than once. */
  readonly isTaxRates: boolean;
  /** Whether any order of the file has more than one line. */
  readonly hasLongOrders: boolean;
}

const TAX_PERCENTAGES = "{2.1,2.5,4,5,5.5,6,7,7.7,8,8.1,9,10,12,13,15,16,18,19,20,21,22,23,24,25,27,28}";

export async function surveySlots(
  tx: TransactionSql,
  slots: readonly Slot[],
): Promise<Map<Slot, ColumnStats>> {
  const ofOrders = slots.map(
    ({ sql }) => `
      count(${sql}) as filled_${sql}, count(nullif(${sql}, 0)) as nonzero_${sql},
      min(abs(nullif(${sql}, 0))) as low_${sql}, max(abs(nullif(${sql}, 0))) as high_${sql}`,
  );
  const ofFile = slots.map(({ sql }) => {
    const [nonzero, low, high] = [`nonzero_${sql}`, `low_${sql}`, `high_${sql}`];
    const isRate = (value: string): string =>
      `array[${value}, 100 * ${value}] && '${TAX_PERCENTAGES}'::numeric[]`;
    return `json_build_object(
      'filled', sum(filled_${sql}), 'nonzero', sum(${nonzero}), 'least', min(${low}), 'largest', max(${high}),
      'repeated', count(*) filter (where ${nonzero} > 1 and ${low} = ${high} and unlike),
      'varied', count(*) filter (where ${low} <> ${high}), 'firstVaried', min(number) filter (where ${low} <> ${high}),
      'isTaxRates', bool_and(${low} is null or (${isRate(low)} and ${isRate(high)}))
        and sum(${nonzero}) > count(distinct ${high}) filter (where ${isRate(high)}) + count(*) filter (where ${low} <> ${high}),
      'hasLongOrders', bool_or(lines > 1))`;
  });
  const [{ allStats }] = await tx.unsafe<[{ allStats: string }]>(`
    select json_build_array(${ofFile.join(", ")})::text as "allStats"
    from (select number, count(quantity) as lines, min(sku) <> max(sku) or min(quantity) <> max(quantity) as unlike,
                 ${ofOrders.join(", ")}
          from staged_lines group by number) grouped`);
  const parsed = JSON.parse(allStats) as ColumnStats[];
  return new Map(slots.flatMap((slot, at) => (parsed[at] ? [[slot, parsed[at]] as const] : [])));
}
