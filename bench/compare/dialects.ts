/** What a workload asks for, in no server's own words. */
export type Question = LinesQuestion | { readonly orders: number; readonly linesOfEach: number };

/** Some lines of BIG-1. */
export interface LinesQuestion {
  readonly first?: number;
  readonly last?: number;
  readonly after?: string;
  /** A multiple of `first`. */
  readonly offset?: number;
  readonly dearestFirst?: boolean;
  readonly counted?: boolean;
}

/** Turns a question into the body of a request. */
export type Dialect = (question: Question) => object;

interface Names {
  readonly order: string;
  readonly orders: string;
  readonly orderLines: string;
  readonly product: string;
  readonly cursorType: string;
  readonly dearestFirst: string;
  /** If the default order will not do. */
  readonly inLineOrder?: string;
  readonly skip: "page" | "offset";
}

const number = "BIG-1";
const LINE = "id lineNumber description quantity unitPrice";

export const pagebound = graphql({
  order: "order",
  orders: "orders",
  orderLines: "orderLines",
  product: "product",
  cursorType: "String",
  dearestFirst: "[{ field: UNIT_PRICE, direction: DESC }]",
  skip: "page",
});

export const postgraphile = graphql({
  order: "order: orderByNumber",
  orders: "orders: allOrders",
  orderLines: "orderLines: orderLinesByOrderId",
  product: "product: productByProductId",
  cursorType: "Cursor",
  // Left to itself it would break ties upwards, which no index serves.
  dearestFirst: "[UNIT_PRICE_DESC, LINE_NUMBER_DESC]",
  // Its default compares (order_id, line_number) as a row, at which PostgreSQL does not seek within one order.
  inLineOrder: "[LINE_NUMBER_ASC]",
  skip: "offset",
});

export const pothos = graphql({
  order: "order",
  orders: "orders",
  orderLines: "orderLines",
  product: "product",
  cursorType: "String",
  dearestFirst: "UNIT_PRICE_DESC",
  skip: "offset",
});

export const floor: Dialect = (question) => {
  if ("orders" in question)
    return { answer: "nested", variables: { first: question.orders, lines: question.linesOfEach } };
  const { dearestFirst, counted, first, after, offset } = question;
  const answer = dearestFirst ? "sorted" : counted ? "count" : offset ? "jump" : "page";
  return { answer, variables: { number, first, after, offset } };
};

function graphql(names: Names): Dialect {
  return (question) => {
    if (!("orders" in question)) return linesRequest(names, question);
    const lines = `${names.orderLines}(first: $lines) { ${page(`${LINE} ${names.product} { id sku name }`)} }`;
    return {
      query: `query Orders($first: Int, $lines: Int) { ${names.orders}(first: $first) { ${page(`id number status total ${lines}`)} } }`,
      variables: { first: question.orders, lines: question.linesOfEach },
    };
  };
}

function linesRequest(names: Names, question: LinesQuestion): object {
  const { first, last, after, offset, dearestFirst, counted } = question;
  const skip = offset && names.skip === "page" ? offset / (first ?? 1) + 1 : offset;
  const given = Object.entries({ first, last, after, [names.skip]: skip }).filter(([, value]) => value);
  const declared = given.map(([name]) => `$${name}: ${name === "after" ? names.cursorType : "Int"}`);
  const passed = given.map(([name]) => `${name}: $${name}`);
  const orderBy = dearestFirst ? names.dearestFirst : names.inLineOrder;
  if (orderBy) passed.push(`orderBy: ${orderBy}`);
  const lines = `${names.orderLines}(${passed.join(", ")}) { ${counted ? "totalCount " : ""}${page(LINE)} }`;
  return {
    query: `query Lines($number: String!, ${declared.join(", ")}) { ${names.order}(number: $number) { id ${lines} } }`,
    variables: { number, ...Object.fromEntries(given) },
  };
}

/** What Relay selects to page forwards. */
function page(node: string): string {
  return `edges { cursor node { ${node} } } pageInfo { hasNextPage endCursor }`;
}
