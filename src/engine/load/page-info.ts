import type { PageInfoValues } from "./connection-result.js";

/** A function, where it takes a statement to tell. */
type Flag = boolean | (() => Promise<boolean>);

interface Place extends Pick<PageInfoValues, "startCursor" | "endCursor"> {
  readonly hasNextPage: Flag;
  readonly hasPreviousPage: Flag;
}

/** Relay's PageInfo as GraphQL reads it: a flag that is not selected costs nothing. */
export class PageInfo {
  readonly startCursor: string | null;
  readonly endCursor: string | null;
  readonly #place: Place;

  constructor(place: Place) {
    this.startCursor = place.startCursor;
    this.endCursor = place.endCursor;
    this.#place = place;
  }

  hasNextPage(): boolean | Promise<boolean> {
    return valueOf(this.#place.hasNextPage);
  }

  hasPreviousPage(): boolean | Promise<boolean> {
    return valueOf(this.#place.hasPreviousPage);
  }
}

function valueOf(flag: Flag): boolean | Promise<boolean> {
  return typeof flag === "function" ? flag() : flag;
}
