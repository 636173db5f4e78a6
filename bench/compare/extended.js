// Pagebound with one field that a team has added to each line, started as docs/extending.md has it.
import "reflect-metadata";
import { FieldResolver, Resolver, Root } from "type-graphql";
import { OrderLine, startServer } from "../../dist/server/index.js";

class Labels {
  label(line) {
    return `#${line.lineNumber}`;
  }
}
// Plain JavaScript has no decorators, so they are called.
Root()(Labels.prototype, "label", 0);
FieldResolver(() => String)(
  Labels.prototype,
  "label",
  Object.getOwnPropertyDescriptor(Labels.prototype, "label"),
);
Resolver(() => OrderLine)(Labels);

const server = await startServer({ resolvers: [Labels] });
console.log(server.origin);
