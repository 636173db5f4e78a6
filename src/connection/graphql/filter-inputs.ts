import { InputType, Int } from "type-graphql";
import { DateTime } from "./date-time.js";
import { Decimal } from "./decimal.js";
import { Optional } from "./optional.js";

@InputType({ description: "Conditions on text. All the given ones must hold." })
export class StringFilter {
  @Optional(() => String, "Is exactly this.") eq?: string | null;
  @Optional(() => [String], "Is one of these. An empty list matches nothing.") in?: readonly string[] | null;
  @Optional(() => String, "Contains this, ignoring case. % and _ are plain characters.") contains?:
    string | null;
  @Optional(() => String, "Starts with this, ignoring case. % and _ are plain characters.") startsWith?:
    string | null;
  @Optional(() => Boolean, "Is null, or with false, is not.") isNull?: boolean | null;
}

@InputType({ description: "Conditions on a whole number. All the given ones must hold." })
export class IntFilter {
  @Optional(() => Int, "Equal to.") eq?: number | null;
  @Optional(() => Int, "Greater than.") gt?: number | null;
  @Optional(() => Int, "At least.") gte?: number | null;
  @Optional(() => Int, "Less than.") lt?: number | null;
  @Optional(() => Int, "At most.") lte?: number | null;
}

@InputType({ description: "Conditions on a decimal. All the given ones must hold." })
export class DecimalFilter {
  @Optional(() => Decimal, "Equal to.") eq?: string | null;
  @Optional(() => Decimal, "Greater than.") gt?: string | null;
  @Optional(() => Decimal, "At least.") gte?: string | null;
  @Optional(() => Decimal, "Less than.") lt?: string | null;
  @Optional(() => Decimal, "At most.") lte?: string | null;
}

@InputType({ description: "Conditions on a moment. All the given ones must hold." })
export class DateTimeFilter {
  @Optional(() => DateTime, "Later than.") gt?: string | null;
  @Optional(() => DateTime, "At or later than.") gte?: string | null;
  @Optional(() => DateTime, "Earlier than.") lt?: string | null;
  @Optional(() => DateTime, "At or earlier than.") lte?: string | null;
  @Optional(() => Boolean, "Is null, or with false, is not.") isNull?: boolean | null;
}

@InputType({ description: "Conditions on a list of tags. All the given ones must hold." })
export class TagsFilter {
  @Optional(() => [String], "Has every one of these.") includesAll?: readonly string[] | null;
  @Optional(() => [String], "Has none of these.") excludes?: readonly string[] | null;
}
