import "reflect-metadata";
import { ArgsType, Field, InputType, Int, registerEnumType } from "type-graphql";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../arguments.js";
import type { Model } from "../model.js";
import { Optional } from "./optional.js";

const SortDirection = { ASC: "ASC", DESC: "DESC" };
registerEnumType(SortDirection, { name: "SortDirection", description: "Smallest first, or largest first." });

const NullsOrder = { FIRST: "FIRST", LAST: "LAST" };
registerEnumType(NullsOrder, { name: "NullsOrder", description: "Where nulls go, whatever the direction." });

export interface InputTypes {
  readonly Args: new () => object;
  readonly Filter: new () => object;
}

export function inputTypes(model: Model): InputTypes {
  @ArgsType()
  class Args {
    @Optional(
      () => Int,
      `Rows from the start, up to ${MAX_PAGE_SIZE}. ${DEFAULT_PAGE_SIZE} if there is no \`last\` either.`,
    )
    first?: number;

    @Optional(() => String, "Only rows after this cursor.")
    after?: string;

    @Optional(() => Int, `Rows from the end, up to ${MAX_PAGE_SIZE}.`)
    last?: number;

    @Optional(() => String, "Only rows before this cursor.")
    before?: string;

    @Optional(
      () => Int,
      "A page of `first` rows, counted from 1 and clamped to those that exist. Not with cursors or `last`.",
    )
    page?: number;
  }

  const Filter = filterType(model);
  if (model.sorts.size > 0) {
    const Sort = sortType(model);
    Optional(() => [Sort], "Fields to sort by. The key breaks ties, and is the order without this.")(
      Args.prototype,
      "orderBy",
    );
  }
  if (model.filters.size > 0) Optional(() => Filter, "Only rows that match.")(Args.prototype, "filter");
  return { Args, Filter };
}

function sortType({ name, sorts }: Model): new () => object {
  const SortField = Object.fromEntries([...sorts.keys()].map((field) => [field, field]));
  registerEnumType(SortField, {
    name: `${name}SortField`,
    description: `What ${name} rows can be sorted by.`,
  });

  @InputType(`${name}Sort`, { description: `One field of a sort of ${name} rows.` })
  class Sort {
    @Field(() => SortField, { description: "What to sort by." })
    field!: string;

    @Field(() => SortDirection, {
      defaultValue: SortDirection.ASC,
      description: "Enums sort in their declared order.",
    })
    direction!: string;

    @Optional(() => NullsOrder, "Without this, null sorts as the largest value.")
    nulls?: string;
  }
  return Sort;
}

function filterType({ name, filters }: Model): new () => object {
  @InputType(`${name}Filter`, {
    description: `Conditions on ${name} rows. All must hold; a null one is none.`,
  })
  class Filter {}

  for (const [field, { type, description = `A condition on \`${field}\`.` }] of filters) {
    Optional(type, description)(Filter.prototype, field);
  }
  return Filter;
}
