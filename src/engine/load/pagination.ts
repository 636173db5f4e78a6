import { wholeNumber } from "../request/errors.js";
import type { PageNumbers } from "./connection-result.js";

export const DEFAULT_WINDOW = 5;
export const MAX_WINDOW = 100;

export class Pagination implements PageNumbers {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly currentPage: number;
  readonly offset: number;

  constructor(pageSize: number, total: number, offset: number) {
    this.pageSize = pageSize;
    this.pageCount = pageSize === 0 ? 0 : Math.ceil(total / pageSize);
    this.currentPage = this.pageCount === 0 ? 1 : Math.min(Math.floor(offset / pageSize) + 1, this.pageCount);
    this.offset = offset;
  }

  window(size = DEFAULT_WINDOW): number[] {
    const length = Math.min(wholeNumber("size", size, 0, MAX_WINDOW), this.pageCount);
    const start = Math.max(
      1,
      Math.min(this.currentPage - Math.floor(length / 2), this.pageCount - length + 1),
    );
    return Array.from({ length }, (_, index) => start + index);
  }
}
