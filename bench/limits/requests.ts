import { serverSettings } from "../../src/server/settings.js";
import { times } from "../support/callers.js";
import { linesOf } from "./long-texts.js";

const limits = serverSettings.parse({});
const ALIAS = "a".repeat(90_000);
const nearlyAllTheBody = (piece: string) =>
  Math.floor((limits.PAGEBOUND_MAX_BODY_BYTES - 200) / piece.length);

export interface Excess {
  readonly name: string;
  /** The setting that the refusal must name. */
  readonly setting: keyof typeof limits;
  readonly query: string;
  readonly variables?: object;
}

/** Each is about as large as the limits that come before its own allow. */
export const EXCESSES: Excess[] = [
  {
    name: "body size",
    setting: "PAGEBOUND_MAX_BODY_BYTES",
    query: "{ __typename }".padEnd(limits.PAGEBOUND_MAX_BODY_BYTES),
  },
  {
    name: "document length",
    setting: "PAGEBOUND_MAX_DOCUMENT_LENGTH",
    query: "#\n".repeat(nearlyAllTheBody("#\\n")),
  },
  { name: "tokens", setting: "PAGEBOUND_MAX_TOKENS", query: `{ ${"id ".repeat(30_000)} }` },
  {
    name: "tokens, after many comments",
    setting: "PAGEBOUND_MAX_TOKENS",
    query: `${"#\n".repeat(40_000)} { ${"id ".repeat(5001)} }`,
  },
  { name: "selections", setting: "PAGEBOUND_MAX_SELECTIONS", query: `{ ${times(4900, (n) => `f${n}`)} }` },
  {
    name: "fragments that double 400 times",
    setting: "PAGEBOUND_MAX_SELECTIONS",
    query: `{ ...F0 } ${times(400, (n) => `fragment F${n} on Query { ...F${n + 1} ...F${n + 1} }`)}`,
  },
  {
    name: "one field repeated",
    setting: "PAGEBOUND_MAX_REPEATS",
    query: `{ ${"orders { totalCount } ".repeat(1200)} }`,
  },
  {
    name: "depth",
    setting: "PAGEBOUND_MAX_DEPTH",
    query: `{ ${"orders { nodes { customer { ".repeat(500)} id ${"}".repeat(1501)}`,
  },
  {
    name: "aliases",
    setting: "PAGEBOUND_MAX_ALIASES",
    query: `{ ${times(1600, (n) => `a${n}: __typename`)} }`,
  },
  {
    name: "a list in the document",
    setting: "PAGEBOUND_MAX_LIST_LENGTH",
    query: `{ nodes(ids: [${"1 ".repeat(4900)}]) { id } }`,
  },
  {
    name: "a list in a variable",
    setting: "PAGEBOUND_MAX_LIST_LENGTH",
    query: "query ($ids: [ID!]!) { nodes(ids: $ids) { id } }",
    variables: { ids: Array(nearlyAllTheBody("1,")).fill(1) },
  },
  {
    name: "cost, through a variable and fragments",
    setting: "PAGEBOUND_MAX_COST",
    query: `query ($n: Int) { ${times(49, (n) => `a${n}: orders(first: $n) { nodes { ...Lines } }`)} }
      fragment Lines on Order { orderLines(first: $n) { totalCount nodes { id quantity product { id sku name }
        details(first: $n) { nodes { id name value } } } } }`,
    variables: { n: 1000 },
  },
  {
    name: "cost, of a document that is slow to validate",
    setting: "PAGEBOUND_MAX_COST",
    query: `{ ${`orders(first: 1000, filter: { number: { in: [${'"a" '.repeat(55)}] } }) {
      nodes { id number status total orderLines(first: 1000) { nodes { id quantity amount } } } } `.repeat(
      50,
    )} }`,
  },
  {
    name: "a long alias, in five lists",
    setting: "PAGEBOUND_MAX_REPLY_BYTES",
    query: `{ ${times(5, (n) => `a${n}: products(first: 1000) { ...P }`)} }
      fragment P on ProductConnection { nodes { ${ALIAS}: sku } }`,
  },
  {
    name: "a long alias, in introspection",
    setting: "PAGEBOUND_MAX_INTROSPECTION_BYTES",
    query: `{ __schema { types { fields { ${ALIAS}: name } } } }`,
  },
  {
    name: "introspection, nested and repeated",
    setting: "PAGEBOUND_MAX_INTROSPECTION_BYTES",
    query: `{ ${times(50, (n) => `a${n}: __schema { types { fields { type { ofType { fields { name description args { name description } } } } } } }`)} }`,
  },
  {
    name: "long stored text, under 50 aliases",
    setting: "PAGEBOUND_MAX_REPLY_BYTES",
    query: linesOf(
      "LONG-",
      1,
      100,
      times(50, (n) => `a${n}: description`),
    ),
  },
  {
    name: "long stored text, 40 MB of rows",
    setting: "PAGEBOUND_MAX_REPLY_BYTES",
    query: linesOf("LONG-", 4, 1000, "description"),
  },
];
