import { makeVar } from "@apollo/client";
import { useApolloClient } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { Download } from "../api/download.js";
import { explain } from "../api/explain.js";
import { useRead } from "../api/read.js";
import { useIsStaff } from "../api/session.js";
import { CATEGORY_CHOICES, PRODUCT_CHOICES } from "../choices.js";
import type { Values } from "../form/definition.js";
import {
  LinesDocument,
  LineSummaryDocument,
  type LineRowFragment,
  type LinesQuery,
  type LinesQueryVariables,
  type LineSummaryQueryVariables,
  type OrderLineFilter,
  type OrderLineSortField,
} from "../generated/operations.js";
import { containing, exactly, ifAny, type ListDefinition } from "../list/definition.js";
import { describeFilters } from "../list/filters.js";
import { List } from "../list/list.js";
import { GoTo } from "../list/pager.js";
import type { Ticking } from "../list/ticks.js";
import { readPage, type Source } from "../list/use-loading.js";
import { useView } from "../list/view.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { Bars, sizeOf } from "../ui/bars.js";
import { Action, Dialog } from "../ui/dialog.js";
import { count, day, exactMoney, money } from "../ui/format.js";
import { announce, announceFailure } from "../ui/notices.js";
import { Awaited } from "../ui/states.js";
import { Clipped, Facts } from "../ui/text.js";
import { AddLineForm, LineDialog, ShipForm, usualAmount } from "./line-forms.js";

function linesIn(
  currency: string | null,
  open: (line: LineRowFragment) => void,
): ListDefinition<LineRowFragment, OrderLineSortField> {
  return {
    noun: "line",
    pageSize: 50,
    sort: { field: "LINE_NUMBER", direction: "ASC" },
    columns: [
      {
        label: "Line",
        kind: "figure",
        sort: "LINE_NUMBER",
        cell: (line) => (
          <button
            type="button"
            className="link"
            aria-label={`Open line ${count(line.lineNumber)}`}
            aria-haspopup="dialog"
            onClick={() => open(line)}
          >
            {count(line.lineNumber)}
          </button>
        ),
      },
      {
        label: "Product",
        kind: "wide",
        sort: "PRODUCT_NAME",
        cell: ({ product, description }) => (
          <>
            <Clipped text={product.name} />
            {description && description !== product.name && (
              <small className="muted">
                <Clipped text={description} />
              </small>
            )}
          </>
        ),
      },
      { label: "SKU", kind: "extra", cell: ({ product }) => <Clipped text={product.sku} /> },
      {
        label: "Shipped",
        kind: "short",
        sort: "SHIPPED_AT",
        isOptional: true,
        cell: ({ shippedAt }) => (shippedAt ? day(shippedAt) : <span className="muted">Not yet</span>),
      },
      { label: "Quantity", kind: "figure", sort: "QUANTITY", cell: (line) => count(line.quantity) },
      {
        label: "Unit price",
        kind: "figure",
        sort: "UNIT_PRICE",
        cell: (line) => exactMoney(line.unitPrice, currency),
      },
      {
        label: "Amount",
        kind: "money",
        sort: "AMOUNT",
        cell(line) {
          const usual = usualAmount(line);
          return (
            <>
              {money(line.amount, currency)}
              {usual && (
                <small className="marked">
                  <Clipped text={`own total, not ${exactMoney(usual, currency)}`} />
                </small>
              )}
            </>
          );
        },
      },
    ],
    searches: "Product, SKU or description",
    filters: [
      { name: "category", label: "Category", input: CATEGORY_CHOICES },
      { name: "sku", label: "Product", input: PRODUCT_CHOICES },
      { name: "shipped", label: "Shipped", input: { yes: "Yes", no: "Not yet" } },
      { name: "product", label: "Product's name has", input: "text", onlyWhenSet: true },
    ],
  };
}

function lineFilterOf(values: Values): OrderLineFilter | undefined {
  const { search, product, sku, category, shipped } = values;
  return ifAny({
    search,
    product: ifAny({ name: containing(product), sku: exactly(sku), category: exactly(category) }),
    shippedAt: shipped ? { isNull: shipped === "no" } : undefined,
  });
}

/** The greatest that a line's number can be. */
const MAX_LINE = 2 ** 31 - 1;

export function LineList({ order }: OrderFormProps): ReactNode {
  const { id: orderId, number, currency, version } = order;
  const client = useApolloClient();
  const [opened, setOpened] = useState<LineRowFragment>();
  const [ticked] = useState(() => makeVar<readonly LineRowFragment[]>([]));
  const [found, setFound] = useState<{ id: string; times: number }>();
  const list = linesIn(currency, setOpened);
  const view = useView(list);
  const filter = lineFilterOf(view.filters);
  const variables = { orderId, filter, orderBy: [view.sort] };
  const source: Source<LineRowFragment, LinesQuery, LinesQueryVariables> = {
    query: LinesDocument,
    variables,
    connection: (data) => data.order?.orderLines,
    revision: version,
    opening: found?.times,
  };

  /** Brings a line into sight under the present sort and filter, or says why it cannot. */
  async function show({ id, lineNumber }: LineRowFragment): Promise<string | undefined> {
    const { edges, pagination } = await readPage(client, source, { around: id, first: 1, lands: true });
    if (!edges[0]) return `The filters hide line ${count(lineNumber)}.`;
    setFound((last) => ({ id, times: (last?.times ?? 0) + 1 }));
    view.go({}, pagination?.offset);
  }

  async function goTo(wanted: number): Promise<void> {
    const lineNumber = { eq: Math.min(wanted, MAX_LINE) };
    const { edges } = await readPage(client, source, { filter: { lineNumber }, first: 1, lands: false });
    announce(edges[0] ? await show(edges[0].node) : `This order has no line ${count(wanted)}.`);
  }

  const shipping: Ticking<LineRowFragment> = {
    ticked,
    verb: "Ship",
    allows: ({ shippedAt }) => !shippedAt,
    nameOf,
    filterOf,
    form: ({ rows, untick }) => (
      <ShipForm
        order={order}
        filter={filterOf(rows)}
        which={rows.map(nameOf).join(", ")}
        onShipped={untick}
      />
    ),
  };
  const which = filter
    ? `the lines that match ${describeFilters(list, view.filters)}`
    : "all of this order's lines";
  return (
    <>
      <List
        {...{ list, view, source }}
        ticking={useIsStaff() ? shipping : undefined}
        current={found?.id}
        actions={
          <>
            <GoTo
              label="Go to line"
              onGo={(line) => void goTo(line).catch((error) => announceFailure(explain(error)))}
            />
            <Action label="Add a line">
              <AddLineForm order={order} show={show} />
            </Action>
            <Action label="Ship lines">
              <ShipForm {...{ order, filter, which }} />
            </Action>
          </>
        }
        chart={{
          title: "Amount by category",
          opens: "category",
          content: <CategoryChart key={JSON.stringify(filter)} {...{ orderId, filter, currency }} />,
        }}
        download={<Download path="/lines.csv" order={number} {...variables} />}
      />
      {opened && (
        <Dialog title={`Line ${count(opened.lineNumber)}`} onClose={() => setOpened(undefined)}>
          <LineDialog order={order} id={opened.id} />
        </Dialog>
      )}
    </>
  );
}

function nameOf({ lineNumber }: LineRowFragment): string {
  return `line ${count(lineNumber)}`;
}

function filterOf(lines: readonly LineRowFragment[]): OrderLineFilter {
  return { lineNumber: { in: lines.map(({ lineNumber }) => lineNumber) }, shippedAt: { isNull: true } };
}

type ChartProps = LineSummaryQueryVariables & { readonly currency: string | null };

function CategoryChart({ currency, ...variables }: ChartProps): ReactNode {
  const reading = useRead(LineSummaryDocument, variables, { isLive: true });
  const summary = reading.data?.order?.orderLines.summary;
  if (!summary?.byCategory.length || !summary.amount || reading.error) {
    return (
      <Awaited reading={reading} what="the summary">
        <p className="state">No lines to add up.</p>
      </Awaited>
    );
  }

  const bars = summary.byCategory
    .map(({ category, amount }) => ({ label: category ?? "No category", amount }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  return (
    <>
      <Bars bars={bars} total={summary.amount} currency={currency} prefers="largest" />
      <Facts
        facts={[
          ["Amount", money(summary.amount, currency)],
          ["Units", count(summary.quantity)],
          ["Products", count(summary.distinctProducts)],
        ]}
      />
    </>
  );
}
