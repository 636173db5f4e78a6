import "reflect-metadata";
import { Arg, Field, Int, ObjectType } from "type-graphql";
import { wholeNumber } from "../arguments.js";

const MAX_WINDOW = 100;

@ObjectType({
  description: 'What a bar like "First 3 4 [5] 6 7 Last" needs, however the page was reached.',
  simpleResolvers: true,
})
export class Pagination {
  @Field(() => Int, { description: "Rows in a full page." })
  readonly pageSize: number;

  @Field(() => Int, { description: "0 when there are no rows, or when the page size is 0." })
  readonly pageCount: number;

  @Field(() => Int, { description: "The page that the first edge falls on; 1 when there are no pages." })
  readonly currentPage: number;

  @Field(() => Int, { description: "Rows before the first edge." })
  readonly offset: number;

  constructor(pageSize: number, total: number, offset: number) {
    this.pageSize = pageSize;
    this.pageCount = pageSize === 0 ? 0 : Math.ceil(total / pageSize);
    this.currentPage = this.pageCount === 0 ? 1 : Math.min(Math.floor(offset / pageSize) + 1, this.pageCount);
    this.offset = offset;
  }

  @Field(() => [Int], { description: "Page numbers around the current page, shifted inward at either end." })
  window(
    @Arg("size", () => Int, { defaultValue: 5, description: `How many, up to ${MAX_WINDOW}.` }) size: number,
  ): number[] {
    const length = Math.min(wholeNumber("size", size, 0, MAX_WINDOW), this.pageCount);
    const start = Math.max(
      1,
      Math.min(this.currentPage - Math.floor(length / 2), this.pageCount - length + 1),
    );
    return Array.from({ length }, (_, index) => start + index);
  }
}
