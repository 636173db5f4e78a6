import { expect, it } from "@jest/globals";
import { globalId } from "../../src/api/global-id.js";
import {
  ArchiveCustomersDocument,
  AuthorizeCustomersDocument,
  CreateCustomerDocument,
  CustomersDocument,
} from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { aCustomer, anOrder } from "../support/builders.js";

const api = await anApi();

it("creates a REGISTERED customer, with the edge that the list has", async () => {
  const input = { handle: "émile", name: "Émile & Fils", email: "shop@example.com", country: "France" };
  const { customer, customerEdge } = (await api.query(CreateCustomerDocument, { input })).createCustomer;

  expect(customer).toEqual({ ...input, id: expect.any(String), status: "REGISTERED" });
  expect((await api.query(CustomersDocument, { last: 1 })).customers.edges).toMatchObject([customerEdge]);
});

it("refuses a handle that is taken, and an email that is none, and a name of spaces", async () => {
  const { handle } = await aCustomer(api);
  const create = (more: object) =>
    api.errors(CreateCustomerDocument, { input: { handle, name: "Twin", ...more } });

  expect(await create({})).toEqual([`CONFLICT: input.handle "${handle}" is already taken.`]);
  expect(await create({ name: "  " })).toEqual(["BAD_USER_INPUT: input.name must not be blank."]);
  expect(await create({ email: "nobody" })).toEqual([
    "BAD_USER_INPUT: input.email must be an email address.",
  ]);
});

it("authorizes the REGISTERED, and answers in the order of the ids", async () => {
  const both = [await aCustomer(api), await aCustomer(api, { status: "REGISTERED" })].reverse();
  const { authorizeCustomers } = await api.query(AuthorizeCustomersDocument, {
    ids: both.map(({ id }) => id),
  });

  expect(authorizeCustomers.customers).toEqual(both.map(({ handle }) => ({ handle, status: "ACTIVE" })));
});

it("authorizes nobody if one id names nobody", async () => {
  const { id, key } = await aCustomer(api, { status: "REGISTERED" });

  expect(await api.errors(AuthorizeCustomersDocument, { ids: [id, globalId("Customer", 0n)] })).toEqual([
    "NOT_FOUND: ids[1] names no customer.",
  ]);
  expect(await api.sql`select status from customers where customer_id = ${key}`).toEqual([
    { status: "REGISTERED" },
  ]);
});

it("authorizes nobody if one is archived", async () => {
  const waiting = await aCustomer(api, { status: "REGISTERED" });
  const archived = await aCustomer(api, { status: "REGISTERED", archived_at: "2020-01-01Z" });

  expect(await api.errors(AuthorizeCustomersDocument, { ids: [waiting.id, archived.id] })).toEqual([
    "CONFLICT: ids[1] names an archived customer. Restore them first.",
  ]);
  expect(
    await api.sql`select distinct status from customers where customer_id in (${waiting.key}, ${archived.key})`,
  ).toEqual([{ status: "REGISTERED" }]);
});

it("takes an archived customer out of the list and its count, and keeps their orders", async () => {
  const { id, key, handle } = await aCustomer(api);
  await anOrder(api, { customer_id: key });
  await api.query(ArchiveCustomersDocument, { ids: [id] });
  const named = `handle: { eq: "${handle}" }`;

  expect(
    await api.query(`{
      listed: customers(filter: { ${named} }) { totalCount nodes { handle } }
      asked: customers(filter: { ${named}, includeArchived: true }) { totalCount }
      orders(filter: { customer: { ${named} } }) { nodes { customer { handle } } }
      customer(id: "${id}") { orders { totalCount } }
    }`),
  ).toEqual({
    listed: { totalCount: 0, nodes: [] },
    asked: { totalCount: 1 },
    orders: { nodes: [{ customer: { handle } }] },
    customer: { orders: { totalCount: 1 } },
  });
});

it("keeps the time of the first archiving", async () => {
  const { id, handle } = await aCustomer(api, { archived_at: "2020-01-01Z" });

  expect((await api.query(ArchiveCustomersDocument, { ids: [id] })).archiveCustomers.customers).toEqual([
    { handle, archivedAt: "2020-01-01T00:00:00.000000Z" },
  ]);
});

it("restores an archived customer", async () => {
  const { id } = await aCustomer(api, { archived_at: "2020-01-01Z" });

  expect(
    await api.query(`mutation { restoreCustomers(ids: ["${id}"]) { customers { id archivedAt } } }`),
  ).toEqual({
    restoreCustomers: { customers: [{ id, archivedAt: null }] },
  });
});

it("updates what is named, clears what is null, and refuses another's handle", async () => {
  const [{ id, handle }, other] = [
    await aCustomer(api, { email: "a@b.example", country: "Peru" }),
    await aCustomer(api),
  ];
  const update = `mutation ($input: UpdateCustomerInput!) {
    updateCustomer(id: "${id}", input: $input) { customer { handle name email country } } }`;

  expect(await api.query(update, { input: { name: "Quay Gifts", email: null } })).toEqual({
    updateCustomer: { customer: { handle, name: "Quay Gifts", email: null, country: "Peru" } },
  });
  expect(await api.errors(update, { input: {} })).toEqual([]);
  expect(await api.errors(update, { input: { name: "  " } })).toEqual([
    "BAD_USER_INPUT: input.name must not be blank.",
  ]);
  expect(await api.errors(update, { input: { name: null } })).toEqual([
    "BAD_USER_INPUT: input.name must not be null.",
  ]);
  expect(await api.errors(update, { input: { handle: `${other.handle} ` } })).toEqual([
    `CONFLICT: input.handle "${other.handle}" is already taken.`,
  ]);
});
