/** What a workload asks for, in no server's own words. */
export type Question = ListQuestion | NewLine;

/** Some lines of BIG-1, or with `linesOfEach` some orders with their lines. */
export interface ListQuestion {
  readonly linesOfEach?: number;
  readonly first?: number;
  readonly last?: number;
  readonly after?: string;
  /** A multiple of `first`. */
  readonly offset?: number;
  readonly dearestFirst?: boolean;
  readonly counted?: boolean;
  /** One row alone, which is how a peer's cursor is had without its slow OFFSET. */
  readonly only?: { readonly lineNumber?: number; readonly number?: string };
}

export interface NewLine {
  readonly orderId: number;
  readonly sku: string;
  readonly quantity: number;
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
  readonly addLine: (line: NewLine) => object;
}

const number = "BIG-1";
const LINE = "id lineNumber description quantity unitPrice";
const unitPrice = "2.5";
const ADDED = "quantity unitPrice";

export const pagebound = graphql({
  order: "order",
  orders: "orders",
  orderLines: "orderLines",
  product: "product",
  cursorType: "String",
  dearestFirst: "[{ field: UNIT_PRICE, direction: DESC }]",
  skip: "page",
  addLine: ({ orderId, sku, quantity }) => ({
    query: `mutation Add($order: ID!, $line: OrderLineInput!) { added: addOrderLines(orderId: $order, lines: [$line]) { edges: orderLineEdges { node { ${ADDED} } } } }`,
    variables: {
      order: Buffer.from(`Order:${orderId}`).toString("base64url"),
      line: { sku, quantity, unitPrice },
    },
  }),
});

export const extended: Dialect = (question) => {
  const request = pagebound(question) as { query: string };
  return { ...request, query: request.query.replace(LINE, `${LINE} label`) };
};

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
  addLine: ({ orderId, sku, quantity }) => ({
    query: `mutation Add($input: AddOrderLineInput!) { added: addOrderLine(input: $input) { node: result { ${ADDED} } } }`,
    variables: { input: { toOrder: String(orderId), ofSku: sku, units: String(quantity), price: unitPrice } },
  }),
});

/** Mercurius has the same schema. */
export const pothos = graphql({
  order: "order",
  orders: "orders",
  orderLines: "orderLines",
  product: "product",
  cursorType: "String",
  dearestFirst: "UNIT_PRICE_DESC",
  skip: "offset",
  addLine: (line) => ({
    query: `mutation Add($orderId: Int!, $sku: String!, $quantity: Float!, $unitPrice: String!) { added: addOrderLine(orderId: $orderId, sku: $sku, quantity: $quantity, unitPrice: $unitPrice) { ${ADDED} } }`,
    variables: { ...line, unitPrice },
  }),
});

export const floor: Dialect = (question) => {
  if ("sku" in question) return { answer: "addLine", variables: { ...question, unitPrice } };
  const { linesOfEach, dearestFirst, counted, first, after, offset } = question;
  const answer = linesOfEach
    ? "nested"
    : dearestFirst
      ? "sorted"
      : counted
        ? "count"
        : offset
          ? "jump"
          : "page";
  return { answer, variables: { number, first, after, offset, lines: linesOfEach } };
};

function graphql(names: Names): Dialect {
  return (question) => ("sku" in question ? names.addLine(question) : listRequest(names, question));
}

function listRequest(names: Names, question: ListQuestion): object {
  const { linesOfEach, first, last, after, offset, dearestFirst, counted, only } = question;
  const skip = offset && names.skip === "page" ? offset / (first ?? 1) + 1 : offset;
  const given = Object.entries({ first, last, after, [names.skip]: skip }).filter(([, value]) => value);
  const declared = given
    .map(([name]) => `$${name}: ${name === "after" ? names.cursorType : "Int"}`)
    .join(", ");
  const passed = given.map(([name]) => `${name}: $${name}`);
  const variables = Object.fromEntries(given);
  if (only)
    passed.push(
      `condition: ${linesOfEach ? `{ number: "${only.number}" }` : `{ lineNumber: ${only.lineNumber} }`}`,
    );

  if (linesOfEach) {
    const lines = `${names.orderLines}(first: $lines) { ${page(`${LINE} ${names.product} { id sku name }`)} }`;
    return {
      query: `query Orders($lines: Int, ${declared}) { ${names.orders}(${passed.join(", ")}) { ${page(`id number status total ${lines}`)} } }`,
      variables: { lines: linesOfEach, ...variables },
    };
  }
  const orderBy = dearestFirst ? names.dearestFirst : names.inLineOrder;
  if (orderBy) passed.push(`orderBy: ${orderBy}`);
  const lines = `${names.orderLines}(${passed.join(", ")}) { ${counted ? "totalCount " : ""}${page(LINE)} }`;
  return {
    query: `query Lines($number: String!, ${declared}) { ${names.order}(number: $number) { id ${lines} } }`,
    variables: { number, ...variables },
  };
}

/** What Relay selects to page forwards. */
function page(node: string): string {
  return `edges { cursor node { ${node} } } pageInfo { hasNextPage endCursor }`;
}
