import "reflect-metadata";
import { Field, ObjectType } from "type-graphql";
import type { Page } from "../page.js";
import type { View } from "../view.js";

@ObjectType({ description: "Where a page stands in its list.", simpleResolvers: true })
export class PageInfo {
  readonly #view: View;
  readonly #page: Page;

  constructor(view: View, page: Page) {
    this.#view = view;
    this.#page = page;
  }

  @Field(() => Boolean, {
    description: "Whether rows follow: more than `first`, or else any at or after `before`.",
  })
  hasNextPage(): boolean | Promise<boolean> {
    return this.#page.hasNextPage ?? this.#view.anyBeyond("before");
  }

  @Field(() => Boolean, {
    description: "Whether rows precede: more than `last`, or else any at or before `after`.",
  })
  hasPreviousPage(): boolean | Promise<boolean> {
    return this.#page.hasPreviousPage ?? this.#view.anyBeyond("after");
  }

  @Field(() => String, { nullable: true, description: "The first edge's cursor. Null on an empty page." })
  startCursor(): string | null {
    return this.#cursorAt(0);
  }

  @Field(() => String, { nullable: true, description: "The last edge's cursor. Null on an empty page." })
  endCursor(): string | null {
    return this.#cursorAt(-1);
  }

  #cursorAt(index: number): string | null {
    const tuple = this.#page.tuples.at(index);
    return tuple ? this.#view.cursor(tuple) : null;
  }
}
