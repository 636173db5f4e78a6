export const OPENING_QUERY = `# For the next page, pass endCursor as "after".
# Or jump: add page: 19980.
query BigOrder($after: String) {
  order(number: "BIG-1") {
    number
    total
    orderLines(first: 50, after: $after) {
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        lineNumber
        quantity
        unitPrice
        product {
          name
        }
      }
    }
  }
}
`;

/** GraphiQL opens with a tab for each. They only read, so trying them does no harm. */
export const EXAMPLES = [
  OPENING_QUERY,
  `# Every word must occur in the order's number,
# or in its customer's name, handle or email.
query Search($words: String = "big") {
  orders(first: 10, filter: { search: $words }, orderBy: [{ field: PLACED_AT, direction: DESC }]) {
    totalCount
    nodes {
      number
      placedAt
      grandTotal
      customer {
        name
      }
    }
  }
}
`,
  `# Try by: COUNTRY, PRODUCT or STATUS.
query SalesByMonth {
  orders(filter: { not: { status: [CANCELLED] } }) {
    totals(by: MONTH, timeZone: "Europe/London") {
      key
      currency
      orderCount
      amount
    }
  }
}
`,
  `# Each level is one statement,
# however many parents it has.
query CustomersAndTheirOrders {
  customers(first: 5) {
    nodes {
      name
      orders(first: 3, orderBy: [{ field: TOTAL, direction: DESC }]) {
        totalCount
        nodes {
          number
          total
        }
      }
    }
  }
}
`,
  `# Keep endCursor, and pass it as "after"
# to get what has changed since.
query Changes($after: String) {
  orderChanges(first: 10, after: $after) {
    pageInfo {
      hasNextPage
      endCursor
    }
    nodes {
      orderId
      order {
        number
        version
      }
    }
  }
}
`,
];
