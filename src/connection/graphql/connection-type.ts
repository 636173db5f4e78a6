import "reflect-metadata";
import type { SQL } from "drizzle-orm";
import { Arg, Extensions, Field, Int, ObjectType } from "type-graphql";
import type { Model } from "../model.js";
import type { Tuple } from "../row-layout.js";
import { MAX_INTERVALS, type Interval, type View } from "../view.js";
import { KeyInterval } from "./key-interval.js";
import { PageInfo } from "./page-info.js";
import { Pagination } from "./pagination.js";

export interface Edge<Node> {
  readonly cursor: string;
  readonly node: Node;
}

/** The value of a connection field. Nothing is read until one of these is called. */
export interface ConnectionResult<Node> {
  edges(): Promise<Edge<Node>[]>;
  nodes(): Promise<Node[]>;
  totalCount(upTo?: number | null): Promise<number>;
  /**
   * Runs a SELECT of your own over the connection's rows, which `rows` is the condition for, and
   * gives each result row as an array. Calls with the same function are batched.
   */
  aggregate(select: (rows: SQL) => SQL): Promise<(readonly unknown[])[]>;
}

export interface OutputTypes {
  readonly Connection: new (view: View) => ConnectionResult<object>;
  readonly Edge: new (view: View, tuple: Tuple, node: object) => Edge<object>;
}

export function outputTypes({ name, node }: Model): OutputTypes {
  @ObjectType(`${name}Edge`, { description: `One ${name} and its place in a list.`, simpleResolvers: true })
  class Edge {
    readonly #view: View;
    readonly #tuple: Tuple;
    #cursor?: string;

    @Field(node, { description: "The row." })
    readonly node: object;

    constructor(view: View, tuple: Tuple, node: object) {
      this.#view = view;
      this.#tuple = tuple;
      this.node = node;
    }

    get cursor(): string {
      return (this.#cursor ??= this.#view.cursor(this.#tuple));
    }
  }
  // Declared apart from its getter, which type-graphql would wrap in a resolver for every row.
  Field(() => String, { description: "Pass it as `after` or `before` to go on from here." })(
    Edge.prototype,
    "cursor",
  );

  @Extensions({ connection: true })
  @ObjectType(`${name}Connection`, {
    description: `A page of a list of ${name} rows, and facts about the whole list.`,
  })
  class Connection implements ConnectionResult<object> {
    readonly #view: View;

    constructor(view: View) {
      this.#view = view;
    }

    @Field(() => [Edge], { description: "The page's rows, each with its cursor." })
    async edges(): Promise<Edge[]> {
      const page = await this.#view.page();
      const nodes = await this.#view.nodes(page);
      return nodes.map((node, index) => new Edge(this.#view, page.tuples[index] ?? [], node));
    }

    @Field(() => [node()], { description: "The page's rows." })
    nodes(): Promise<object[]> {
      return this.#view.page().then((page) => this.#view.nodes(page));
    }

    @Field(() => PageInfo, { description: "Where the page stands in the list." })
    pageInfo(): Promise<PageInfo> {
      return this.#view.page().then((page) => new PageInfo(this.#view, page));
    }

    @Field(() => Int, {
      nullable: true,
      description: "Rows that match the filter, on all pages. Null only beside an error.",
    })
    totalCount(
      @Arg("upTo", () => Int, { nullable: true, description: "Stop counting at this many." })
      upTo?: number | null,
    ): Promise<number> {
      return this.#view.count(upTo);
    }

    @Field(() => Pagination, { nullable: true, description: "Page numbers. Null only beside an error." })
    async pagination(): Promise<Pagination> {
      const [total, offset] = await Promise.all([this.#view.count(), this.#view.offset()]);
      return new Pagination(this.#view.paging.size, total, offset);
    }

    @Field(() => [KeyInterval], {
      nullable: true,
      description: `The whole list cut into slices, ${MAX_INTERVALS} at most. Null only beside an error.`,
    })
    intervals(
      @Arg("size", () => Int, { description: "Rows in each slice; the last may be short." }) size: number,
    ): Promise<Interval[]> {
      return this.#view.intervals(size);
    }

    aggregate(select: (rows: SQL) => SQL): Promise<Tuple[]> {
      return this.#view.aggregate(select);
    }
  }

  return { Connection, Edge };
}
