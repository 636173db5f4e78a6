// Who may see what. A new field, filter or sort fails scope.test.ts until it is entered here.

type Fields = Record<string, string>;

const LIST = "edges nodes pageInfo totalCount pagination intervals";
const EDGE = "node cursor";
const SORT = "field direction nulls";
const FINDING = "and or not search";

/** A customer's answer depends on their own rows and the catalogue, and on nothing else. */
const own: Fields = {
  Query: "order orders orderLines customer customers customerCountries product products node nodes",

  Order: `id number status placedAt currency total discount shipping tax taxIncluded grandTotal updatedAt version
    customer orderLines`,
  OrderConnection: `${LIST} totals`,
  OrderEdge: EDGE,
  OrderFilter: `${FINDING} number status placedAt updatedAt currency total customer hasLine`,
  OrderSort: SORT,
  OrderSortField: "NUMBER PLACED_AT STATUS TOTAL UPDATED_AT CUSTOMER_NAME",
  OrderTotal: "key label currency orderCount amount netAmount",
  OrderGrouping: "DAY WEEK MONTH YEAR STATUS CUSTOMER COUNTRY PRODUCT CATEGORY",

  OrderLine: "id lineNumber description quantity unitPrice amount ownAmount shippedAt order product details",
  OrderLineConnection: `${LIST} summary`,
  OrderLineEdge: EDGE,
  OrderLineFilter: `${FINDING} lineNumber description quantity unitPrice amount shippedAt product order`,
  OrderLineSort: SORT,
  OrderLineSortField: "LINE_NUMBER QUANTITY UNIT_PRICE AMOUNT SHIPPED_AT PRODUCT_NAME",
  OrderLineSummary: "quantity amount distinctProducts byCurrency byCategory",
  CurrencySummary: "currency count amount",
  CategorySummary: "category currency count amount",

  OrderLineDetail: "id name value",
  OrderLineDetailConnection: LIST,
  OrderLineDetailEdge: EDGE,

  Customer: "id handle name email country status createdAt archivedAt version orders",
  CustomerConnection: LIST,
  CustomerEdge: EDGE,
  CustomerFilter: `${FINDING} handle name email country status includeArchived`,
  CustomerSort: SORT,
  CustomerSortField: "NAME COUNTRY CREATED_AT",

  Product: "orderLines",

  PageInfo: "hasNextPage hasPreviousPage startCursor endCursor",
  Pagination: "pageSize pageCount currentPage offset window",
  KeyInterval: "after before count",
  StringFilter: "eq in contains startsWith isNull",
  IntFilter: "eq in gt gte lt lte isNull",
  FloatFilter: "eq in gt gte lt lte isNull",
  DecimalFilter: "eq in gt gte lt lte isNull",
  DateTimeFilter: "gt gte lt lte isNull",
};

/** Says nothing of any order or customer. */
const anyone: Fields = {
  Query: "viewer productCategories productTags",
  Viewer: "isStaff",
  Product: "id sku name category tags version",
  ProductConnection: LIST,
  ProductEdge: EDGE,
  ProductFilter: `${FINDING} sku name category tags`,
  ProductSort: SORT,
  ProductSortField: "SKU NAME CATEGORY",
  TagsFilter: "includesAll excludes",
};

const staff: Fields = {
  Query: "orderChanges",
  OrderChangeConnection: "edges nodes pageInfo restarted",
  OrderChangeEdge: EDGE,
  OrderChange: "orderId order",
};

export const decisions = new Map(
  Object.entries({ own, anyone, staff }).flatMap(([who, types]) =>
    Object.entries(types).flatMap(([type, names]) =>
      names.split(/\s+/).map((name) => [`${type}.${name}`, who] as const),
    ),
  ),
);
