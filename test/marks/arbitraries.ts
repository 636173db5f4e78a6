import fc from "fast-check";
import { maybe } from "../support/property.js";
import { COLOURS, NO_FOLDS, someItems, type Arguments, type Question } from "./shelves.js";

const VALUES = {
  slot: fc.integer({ min: -5, max: 420 }),
  price: fc.integer({ min: -1, max: 24 }).map((half) => String(half / 2)),
  colour: fc.constantFrom(...COLOURS, "a", "d", "zinc"),
};
type Field = keyof typeof VALUES;

function rangesOn(field: Field) {
  const value: fc.Arbitrary<unknown> = VALUES[field];
  const comparison = fc
    .oneof(
      fc.tuple(fc.constantFrom("eq", "eq", "gt", "gte", "lt", "lte"), value),
      fc.tuple(fc.constant("in"), fc.array(value, { maxLength: 3 })),
      fc.tuple(fc.constant("isNull"), fc.boolean()),
    )
    .map(([operator, operand]) => ({ [field]: { [operator]: operand } }));
  const some = fc.array(comparison, { maxLength: 3 });
  return fc.oneof(
    { arbitrary: comparison, weight: 4 },
    some.map((and) => ({ and })),
    some.map((or) => ({ or })),
    some.map((and) => ({ not: { and } })),
  );
}

const field = fc.constantFrom<Field>("slot", "price", "colour");
const direction = fc.constantFrom("ASC", "DESC");
const nulls = maybe(fc.constantFrom("FIRST", "LAST"));

const SORTS_BY: Record<Field, string[]> = {
  slot: ["SLOT", "CAPITALS"],
  price: ["PRICE", "PRICE", "PRICE_AND_COLOUR", "ZIGZAG"],
  colour: ["COLOUR", "COLOUR", "COLOUR_AND_HIDDEN", "COLOUR_THEN_DEAREST"],
};

/** Filters that fix a group, or several. */
const group = fc.oneof(
  fc.constant({}),
  fc.constant({}),
  VALUES.colour.map((eq) => ({ colour: { eq } })),
  fc.constant({ colour: { isNull: true } }),
  VALUES.colour.map((eq) => ({ or: [{ colour: { eq } }, { colour: { isNull: true } }] })),
  fc.array(VALUES.colour, { maxLength: 3 }).map((some) => ({ colour: { in: some } })),
  fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 2 }).map((some) => ({ shelf: { in: some } })),
);

/** Mostly sorted by the filter's column, or else by the key. */
export const question: fc.Arbitrary<Question> = field
  .chain((filtered) =>
    fc.record({
      sorted: fc.constantFrom<string | undefined>(
        ...SORTS_BY[filtered],
        ...SORTS_BY[filtered],
        "SLOT",
        undefined,
      ),
      direction,
      nulls,
      group,
      ranges: fc.oneof(fc.constant({}), rangesOn(filtered)),
      shown: fc.constantFrom(undefined, undefined, undefined, undefined, true),
      first: fc.integer({ min: 1, max: 12 }),
      page: fc.integer({ min: 1, max: 14 }),
      shelves: fc.constantFrom(undefined, undefined, [1], [2], [1, 2, 3, 4]),
    }),
  )
  .map(({ sorted, direction, nulls, group, ranges, shown, first, page, shelves }) => {
    const orderBy = sorted && [{ field: sorted, direction, nulls }];
    return { shelves, args: { first, page, orderBy, filter: { and: [group, ranges], shown } } as Arguments };
  });

const shelf = fc.integer({ min: 1, max: 3 });
/** Statements of a few rows, and ones large enough to leave their parent stale. */
const span = fc
  .tuple(fc.integer({ min: 1, max: 350 }), fc.oneof(fc.nat(4), fc.nat(25), fc.nat(120)))
  .map(([from, length]) => [from, from + length] as const);
const given = fc.tuple(shelf, span).map(([shelf, [from, to]]) => someItems(shelf, from, to));
const where = fc
  .tuple(fc.subarray([1, 2, 3], { minLength: 1 }), span)
  .map(([shelves, [from, to]]) => `shelf in (${shelves}) and slot between ${from} and ${to}`);
const change = fc.constantFrom(
  "price = price + 0.5",
  "price = price",
  "colour = null",
  "colour = 'cyan', hidden = null",
  "hidden = true",
  "slot = slot + 401",
  "shelf = shelf % 3 + 1, slot = slot + 803",
);

const statement = fc.oneof(
  { weight: 6, arbitrary: given.map((rows) => `insert into items ${rows} on conflict do nothing`) },
  {
    weight: 6,
    arbitrary: given.map(
      (rows) => `insert into items ${rows} on conflict (shelf, slot) do update set price = 3`,
    ),
  },
  {
    weight: 10,
    arbitrary: fc.tuple(change, where).map(([set, rows]) => `update items set ${set} where ${rows}`),
  },
  { weight: 5, arbitrary: where.map((rows) => `delete from items where ${rows}`) },
  {
    weight: 3,
    arbitrary: given.map(
      (
        rows,
      ) => `merge into items using (${rows}) given on (items.shelf, items.slot) = (given.shelf, given.slot)
        when matched and given.slot % 3 = 0 then delete when matched then update set colour = 'fawn'
        when not matched then insert values (given.shelf, given.slot, given.price, given.colour)`,
    ),
  },
  {
    weight: 2,
    arbitrary: where.map(
      (rows) => `with moved as (delete from items where ${rows} returning *)
        insert into items select shelf, -slot, price, colour from moved on conflict do nothing`,
    ),
  },
  fc.constant("delete from shelves where shelf = 2; insert into shelves values (2)"),
  fc.constant(NO_FOLDS),
  where.map((rows) => `savepoint trial; delete from items where ${rows}; rollback to trial`),
);

export const transaction = fc.record({
  isolation: fc.constantFrom("read committed", "read committed", "repeatable read", "serializable"),
  statements: fc.array(statement, { minLength: 1, maxLength: 3 }),
  end: fc.constantFrom("commit", "commit", "commit", "rollback"),
});
