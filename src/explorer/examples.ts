/** It names no order, so that it works on any store. In the demo data it finds BIG-1. */
export const OPENING_QUERY = `# The order with the largest total.
# For its next lines, pass endCursor
# as "after". Or jump: add page: 2.
query LargestOrder($after: String) {
  orders(first: 1, orderBy: [{ field: TOTAL, direction: DESC }]) {
    totalCount
    nodes {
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
}
`;

/** GraphiQL opens with a tab for each. They only read, so trying them does no harm. */
export const EXAMPLES = [
  OPENING_QUERY,
  `# Every word must occur in the order's number,
# or in its customer's name, handle or email.
# With no words, every order matches.
query Search($words: String = "") {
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
  `# It sends the list again whenever it differs.
# Change an order, and watch.
subscription LatestOrders {
  orders(first: 5, orderBy: [{ field: PLACED_AT, direction: DESC }]) {
    totalCount
    nodes {
      number
      status
      total
    }
  }
}
`,
];
