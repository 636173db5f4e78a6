import Fastify from "fastify";
import mercurius from "mercurius";
import { loaders, resolvers } from "./resolvers.js";

const schema = `
  type Query {
    order(number: String!): Order
    orders(first: Int, after: String, condition: Condition): OrderConnection!
  }
  type Mutation { addOrderLine(orderId: Int!, sku: String!, quantity: Float!, unitPrice: String!): OrderLine! }
  input Condition { lineNumber: Int, number: String }
  enum OrderLineOrdering { LINE_NUMBER UNIT_PRICE_DESC }
  type Order {
    id: ID!, number: String!, status: String!, total: String!
    orderLines(first: Int, after: String, offset: Int, orderBy: OrderLineOrdering, condition: Condition): OrderLineConnection!
  }
  type OrderLine { id: ID!, lineNumber: Int!, description: String, quantity: Float!, unitPrice: String!, product: Product! }
  type Product { id: ID!, sku: String!, name: String! }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type OrderEdge { cursor: String!, node: Order! }
  type OrderLineEdge { cursor: String!, node: OrderLine! }
  type OrderConnection { edges: [OrderEdge!]!, pageInfo: PageInfo! }
  type OrderLineConnection { edges: [OrderLineEdge!]!, pageInfo: PageInfo!, totalCount: Int! }
`;

const app = Fastify();
await app.register(mercurius, { schema, resolvers, loaders, jit: 1 });
console.log(await app.listen({ port: Number(process.env.PORT), host: "127.0.0.1" }));
