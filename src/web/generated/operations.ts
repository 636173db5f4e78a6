/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { TypedDocumentNode as DocumentNode } from '@graphql-typed-document-node/core';
/** REGISTERED awaits authorization. ACTIVE may read their own orders. */
export type CustomerStatus =
  | 'REGISTERED'
  | 'ACTIVE';

/** One field of a sort of Order rows. */
export type OrderSort = {
  /** What to sort by. */
  field: OrderSortField;
  /** Enums sort in their declared order. */
  direction?: SortDirection;
  /** Without this, null sorts as the largest value. */
  nulls?: NullsOrder | null | undefined;
};

/** What Order rows can be sorted by. */
export type OrderSortField =
  | 'NUMBER'
  | 'PLACED_AT'
  | 'STATUS'
  | 'TOTAL'
  | 'UPDATED_AT'
  | 'NUMBER_NATURAL'
  | 'CUSTOMER_NAME';

/** Smallest first, or largest first. */
export type SortDirection =
  | 'ASC'
  | 'DESC';

/** Where nulls go, whatever the direction. */
export type NullsOrder =
  | 'FIRST'
  | 'LAST';

/** Conditions on Order rows. All must hold; a null one is none. */
export type OrderFilter = {
  /** Every word occurs in its number, or its customer's name, handle or email, in any order, whatever its case or accents. Part of a word will do. */
  search?: string | null | undefined;
  /** A condition on `number`. */
  number?: StringFilter | null | undefined;
  /** Is one of these. An empty list matches nothing. */
  status?: Array<OrderStatus> | null | undefined;
  /** A condition on `placedAt`. */
  placedAt?: DateTimeFilter | null | undefined;
  /** A condition on `updatedAt`. */
  updatedAt?: DateTimeFilter | null | undefined;
  /** A condition on `currency`. */
  currency?: StringFilter | null | undefined;
  /** A condition on `total`. */
  total?: DecimalFilter | null | undefined;
  /** It has a customer who matches. */
  customer?: CustomerFilter | null | undefined;
  /** At least one of its lines matches. */
  hasLine?: OrderLineFilter | null | undefined;
  /** All of these hold. */
  and?: Array<OrderFilter> | null | undefined;
  /** At least one of these holds. An empty list matches nothing. */
  or?: Array<OrderFilter> | null | undefined;
  /** Exactly the rows that this leaves out, those with nulls included. */
  not?: OrderFilter | null | undefined;
};

/** Conditions on text. All the given ones must hold. */
export type StringFilter = {
  /** Is exactly this. */
  eq?: string | null | undefined;
  /** Is one of these. An empty list matches nothing. */
  in?: Array<string> | null | undefined;
  /** Is null, or with false, is not. */
  isNull?: boolean | null | undefined;
  /** Contains this, ignoring case. % and _ are plain characters. */
  contains?: string | null | undefined;
  /** Starts with this, ignoring case. % and _ are plain characters. */
  startsWith?: string | null | undefined;
};

/** How far an order has come. */
export type OrderStatus =
  | 'OPEN'
  | 'PAID'
  | 'SHIPPED'
  | 'CANCELLED';

/** Conditions on a moment. All the given ones must hold. */
export type DateTimeFilter = {
  /** Later than. */
  gt?: string | null | undefined;
  /** At or later than. */
  gte?: string | null | undefined;
  /** Earlier than. */
  lt?: string | null | undefined;
  /** At or earlier than. */
  lte?: string | null | undefined;
  /** Is null, or with false, is not. */
  isNull?: boolean | null | undefined;
};

/** Conditions on a decimal. All the given ones must hold. */
export type DecimalFilter = {
  /** Equal to. */
  eq?: string | null | undefined;
  /** Greater than. */
  gt?: string | null | undefined;
  /** At least. */
  gte?: string | null | undefined;
  /** Less than. */
  lt?: string | null | undefined;
  /** At most. */
  lte?: string | null | undefined;
  /** Is null, or with false, is not. */
  isNull?: boolean | null | undefined;
};

/** Conditions on Customer rows. All must hold; a null one is none. */
export type CustomerFilter = {
  /** Every word occurs in their name, handle or email, in any order, whatever its case or accents. Part of a word will do. */
  search?: string | null | undefined;
  /** A condition on `handle`. */
  handle?: StringFilter | null | undefined;
  /** A condition on `name`. */
  name?: StringFilter | null | undefined;
  /** A condition on `email`. */
  email?: StringFilter | null | undefined;
  /** A condition on `country`. */
  country?: StringFilter | null | undefined;
  /** Is one of these. An empty list matches nothing. */
  status?: Array<CustomerStatus> | null | undefined;
  /** Unless this says otherwise, `customers` leaves archived ones out, and a filter on orders keeps them. */
  includeArchived?: boolean | null | undefined;
  /** All of these hold. */
  and?: Array<CustomerFilter> | null | undefined;
  /** At least one of these holds. An empty list matches nothing. */
  or?: Array<CustomerFilter> | null | undefined;
  /** Exactly the rows that this leaves out, those with nulls included. */
  not?: CustomerFilter | null | undefined;
};

/** Conditions on OrderLine rows. All must hold; a null one is none. */
export type OrderLineFilter = {
  /** Every word occurs in its description, or its product's name or SKU, in any order, whatever its case or accents. Part of a word will do. */
  search?: string | null | undefined;
  /** A condition on `description`. */
  description?: StringFilter | null | undefined;
  /** A condition on `quantity`. */
  quantity?: IntFilter | null | undefined;
  /** A condition on `unitPrice`. */
  unitPrice?: DecimalFilter | null | undefined;
  /** A condition on `amount`. */
  amount?: DecimalFilter | null | undefined;
  /** A condition on `shippedAt`. */
  shippedAt?: DateTimeFilter | null | undefined;
  /** Its product matches. */
  product?: ProductFilter | null | undefined;
  /** Its order matches. */
  order?: OrderFilter | null | undefined;
  /** All of these hold. */
  and?: Array<OrderLineFilter> | null | undefined;
  /** At least one of these holds. An empty list matches nothing. */
  or?: Array<OrderLineFilter> | null | undefined;
  /** Exactly the rows that this leaves out, those with nulls included. */
  not?: OrderLineFilter | null | undefined;
};

/** Conditions on a whole number. All the given ones must hold. */
export type IntFilter = {
  /** Equal to. */
  eq?: number | null | undefined;
  /** Greater than. */
  gt?: number | null | undefined;
  /** At least. */
  gte?: number | null | undefined;
  /** Less than. */
  lt?: number | null | undefined;
  /** At most. */
  lte?: number | null | undefined;
  /** Is null, or with false, is not. */
  isNull?: boolean | null | undefined;
};

/** Conditions on Product rows. All must hold; a null one is none. */
export type ProductFilter = {
  /** Every word occurs in its name or SKU, in any order, whatever its case or accents. Part of a word will do. */
  search?: string | null | undefined;
  /** A condition on `sku`. */
  sku?: StringFilter | null | undefined;
  /** A condition on `name`. */
  name?: StringFilter | null | undefined;
  /** A condition on `category`. */
  category?: StringFilter | null | undefined;
  /** A condition on `tags`. */
  tags?: TagsFilter | null | undefined;
  /** All of these hold. */
  and?: Array<ProductFilter> | null | undefined;
  /** At least one of these holds. An empty list matches nothing. */
  or?: Array<ProductFilter> | null | undefined;
  /** Exactly the rows that this leaves out, those with nulls included. */
  not?: ProductFilter | null | undefined;
};

/** Conditions on a list of tags. All the given ones must hold. */
export type TagsFilter = {
  /** Has every one of these. */
  includesAll?: Array<string> | null | undefined;
  /** Has none of these. */
  excludes?: Array<string> | null | undefined;
};

/** One field of a sort of OrderLine rows. */
export type OrderLineSort = {
  /** What to sort by. */
  field: OrderLineSortField;
  /** Enums sort in their declared order. */
  direction?: SortDirection;
  /** Without this, null sorts as the largest value. */
  nulls?: NullsOrder | null | undefined;
};

/** What OrderLine rows can be sorted by. */
export type OrderLineSortField =
  | 'LINE_NUMBER'
  | 'QUANTITY'
  | 'UNIT_PRICE'
  | 'AMOUNT'
  | 'SHIPPED_AT'
  | 'PRODUCT_NAME';

/** One field of a sort of Customer rows. */
export type CustomerSort = {
  /** What to sort by. */
  field: CustomerSortField;
  /** Enums sort in their declared order. */
  direction?: SortDirection;
  /** Without this, null sorts as the largest value. */
  nulls?: NullsOrder | null | undefined;
};

/** What Customer rows can be sorted by. */
export type CustomerSortField =
  | 'NAME'
  | 'COUNTRY'
  | 'CREATED_AT';

export type PageNumbersFragment = { currentPage: number, pageCount: number, offset: number, window: Array<number> };

export type OrderRowFragment = { id: string, number: string, status: OrderStatus, placedAt: string, currency: string | null, total: string, customer: { id: string, handle: string, name: string } | null };

export type CustomerRowFragment = { id: string, handle: string, name: string, email: string | null, country: string | null, status: CustomerStatus, createdAt: string, archivedAt: string | null };

export type LineRowFragment = { id: string, lineNumber: number, description: string | null, quantity: number, unitPrice: string, amount: string, shippedAt: string | null, product: { id: string, sku: string, name: string, category: string | null, tags: Array<string> } };

export type OrdersQueryVariables = Exact<{
  first: number;
  page: number;
  orderBy?: Array<OrderSort> | OrderSort | null | undefined;
  filter?: OrderFilter | null | undefined;
}>;


export type OrdersQuery = { orders: { totalCount: number | null, pagination: { currentPage: number, pageCount: number, offset: number, window: Array<number> } | null, nodes: Array<{ id: string, number: string, status: OrderStatus, placedAt: string, currency: string | null, total: string, orderLines: { totalCount: number | null }, customer: { id: string, handle: string, name: string } | null }> } };

export type OrderQueryVariables = Exact<{
  number: string;
}>;


export type OrderQuery = { order: { id: string, number: string, status: OrderStatus, placedAt: string, currency: string | null, total: string, customer: { id: string, handle: string, name: string } | null } | null };

export type LinesQueryVariables = Exact<{
  orderId: string | number;
  first: number;
  page: number;
  orderBy?: Array<OrderLineSort> | OrderLineSort | null | undefined;
  filter?: OrderLineFilter | null | undefined;
}>;


export type LinesQuery = { order: { id: string, orderLines: { totalCount: number | null, pagination: { currentPage: number, pageCount: number, offset: number, window: Array<number> } | null, nodes: Array<{ id: string, lineNumber: number, description: string | null, quantity: number, unitPrice: string, amount: string, shippedAt: string | null, product: { id: string, sku: string, name: string, category: string | null, tags: Array<string> } }> } } | null };

export type LineSummaryQueryVariables = Exact<{
  orderId: string | number;
  filter?: OrderLineFilter | null | undefined;
}>;


export type LineSummaryQuery = { order: { id: string, orderLines: { summary: { quantity: string, amount: string, distinctProducts: number, byCategory: Array<{ category: string | null, amount: string }> } | null } } | null };

export type LineDetailsQueryVariables = Exact<{
  id: string | number;
  after?: string | null | undefined;
}>;


export type LineDetailsQuery = { node:
    | { __typename: 'Customer' }
    | { __typename: 'Product' }
    | { __typename: 'OrderLine', id: string, details: { edges: Array<{ cursor: string, node: { id: string, name: string, value: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } }
    | { __typename: 'Order' }
    | { __typename: 'OrderLineDetail' }
   | null };

export type CustomersQueryVariables = Exact<{
  first: number;
  page: number;
  orderBy?: Array<CustomerSort> | CustomerSort | null | undefined;
  filter?: CustomerFilter | null | undefined;
}>;


export type CustomersQuery = { customers: { totalCount: number | null, pagination: { currentPage: number, pageCount: number, offset: number, window: Array<number> } | null, nodes: Array<{ id: string, handle: string, name: string, email: string | null, country: string | null, status: CustomerStatus, createdAt: string, archivedAt: string | null }> } };

export type AuthorizeCustomersMutationVariables = Exact<{
  ids: Array<string | number> | string | number;
}>;


export type AuthorizeCustomersMutation = { authorizeCustomers: { customers: Array<{ id: string, status: CustomerStatus }> } };

export const PageNumbersFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"PageNumbers"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Pagination"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"currentPage"}},{"kind":"Field","name":{"kind":"Name","value":"pageCount"}},{"kind":"Field","name":{"kind":"Name","value":"offset"}},{"kind":"Field","name":{"kind":"Name","value":"window"}}]}}]} as unknown as DocumentNode<PageNumbersFragment, unknown>;
export const OrderRowFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"OrderRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Order"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"number"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"placedAt"}},{"kind":"Field","name":{"kind":"Name","value":"currency"}},{"kind":"Field","name":{"kind":"Name","value":"total"}},{"kind":"Field","name":{"kind":"Name","value":"customer"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"handle"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]} as unknown as DocumentNode<OrderRowFragment, unknown>;
export const CustomerRowFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"CustomerRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Customer"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"handle"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"email"}},{"kind":"Field","name":{"kind":"Name","value":"country"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"archivedAt"}}]}}]} as unknown as DocumentNode<CustomerRowFragment, unknown>;
export const LineRowFragmentDoc = {"kind":"Document","definitions":[{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LineRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLine"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"lineNumber"}},{"kind":"Field","name":{"kind":"Name","value":"description"}},{"kind":"Field","name":{"kind":"Name","value":"quantity"}},{"kind":"Field","name":{"kind":"Name","value":"unitPrice"}},{"kind":"Field","name":{"kind":"Name","value":"amount"}},{"kind":"Field","name":{"kind":"Name","value":"shippedAt"}},{"kind":"Field","name":{"kind":"Name","value":"product"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"sku"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"category"}},{"kind":"Field","name":{"kind":"Name","value":"tags"}}]}}]}}]} as unknown as DocumentNode<LineRowFragment, unknown>;
export const OrdersDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Orders"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"page"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"OrderSort"}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"OrderFilter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"orders"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"page"},"value":{"kind":"Variable","name":{"kind":"Name","value":"page"}}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}}},{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"pagination"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"PageNumbers"}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"OrderRow"}},{"kind":"Field","name":{"kind":"Name","value":"orderLines"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"PageNumbers"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Pagination"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"currentPage"}},{"kind":"Field","name":{"kind":"Name","value":"pageCount"}},{"kind":"Field","name":{"kind":"Name","value":"offset"}},{"kind":"Field","name":{"kind":"Name","value":"window"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"OrderRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Order"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"number"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"placedAt"}},{"kind":"Field","name":{"kind":"Name","value":"currency"}},{"kind":"Field","name":{"kind":"Name","value":"total"}},{"kind":"Field","name":{"kind":"Name","value":"customer"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"handle"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]} as unknown as DocumentNode<OrdersQuery, OrdersQueryVariables>;
export const OrderDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Order"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"number"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"order"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"number"},"value":{"kind":"Variable","name":{"kind":"Name","value":"number"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"OrderRow"}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"OrderRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Order"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"number"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"placedAt"}},{"kind":"Field","name":{"kind":"Name","value":"currency"}},{"kind":"Field","name":{"kind":"Name","value":"total"}},{"kind":"Field","name":{"kind":"Name","value":"customer"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"handle"}},{"kind":"Field","name":{"kind":"Name","value":"name"}}]}}]}}]} as unknown as DocumentNode<OrderQuery, OrderQueryVariables>;
export const LinesDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Lines"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderId"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"page"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLineSort"}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLineFilter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"order"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderId"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"orderLines"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"page"},"value":{"kind":"Variable","name":{"kind":"Name","value":"page"}}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}}},{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"pagination"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"PageNumbers"}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"LineRow"}}]}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"PageNumbers"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Pagination"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"currentPage"}},{"kind":"Field","name":{"kind":"Name","value":"pageCount"}},{"kind":"Field","name":{"kind":"Name","value":"offset"}},{"kind":"Field","name":{"kind":"Name","value":"window"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"LineRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLine"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"lineNumber"}},{"kind":"Field","name":{"kind":"Name","value":"description"}},{"kind":"Field","name":{"kind":"Name","value":"quantity"}},{"kind":"Field","name":{"kind":"Name","value":"unitPrice"}},{"kind":"Field","name":{"kind":"Name","value":"amount"}},{"kind":"Field","name":{"kind":"Name","value":"shippedAt"}},{"kind":"Field","name":{"kind":"Name","value":"product"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"sku"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"category"}},{"kind":"Field","name":{"kind":"Name","value":"tags"}}]}}]}}]} as unknown as DocumentNode<LinesQuery, LinesQueryVariables>;
export const LineSummaryDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"LineSummary"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderId"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLineFilter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"order"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderId"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"orderLines"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"summary"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"quantity"}},{"kind":"Field","name":{"kind":"Name","value":"amount"}},{"kind":"Field","name":{"kind":"Name","value":"distinctProducts"}},{"kind":"Field","name":{"kind":"Name","value":"byCategory"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"category"}},{"kind":"Field","name":{"kind":"Name","value":"amount"}}]}}]}}]}}]}}]}}]} as unknown as DocumentNode<LineSummaryQuery, LineSummaryQueryVariables>;
export const LineDetailsDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"LineDetails"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"id"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"after"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"String"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"node"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"id"},"value":{"kind":"Variable","name":{"kind":"Name","value":"id"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"__typename"}},{"kind":"InlineFragment","typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"OrderLine"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"details"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"IntValue","value":"20"}},{"kind":"Argument","name":{"kind":"Name","value":"after"},"value":{"kind":"Variable","name":{"kind":"Name","value":"after"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"edges"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"cursor"}},{"kind":"Field","name":{"kind":"Name","value":"node"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"value"}}]}}]}},{"kind":"Field","name":{"kind":"Name","value":"pageInfo"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"hasNextPage"}},{"kind":"Field","name":{"kind":"Name","value":"endCursor"}}]}}]}}]}}]}}]}}]} as unknown as DocumentNode<LineDetailsQuery, LineDetailsQueryVariables>;
export const CustomersDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"query","name":{"kind":"Name","value":"Customers"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"first"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"page"}},"type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"Int"}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}},"type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"CustomerSort"}}}}},{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"filter"}},"type":{"kind":"NamedType","name":{"kind":"Name","value":"CustomerFilter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"customers"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"first"},"value":{"kind":"Variable","name":{"kind":"Name","value":"first"}}},{"kind":"Argument","name":{"kind":"Name","value":"page"},"value":{"kind":"Variable","name":{"kind":"Name","value":"page"}}},{"kind":"Argument","name":{"kind":"Name","value":"orderBy"},"value":{"kind":"Variable","name":{"kind":"Name","value":"orderBy"}}},{"kind":"Argument","name":{"kind":"Name","value":"filter"},"value":{"kind":"Variable","name":{"kind":"Name","value":"filter"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"totalCount"}},{"kind":"Field","name":{"kind":"Name","value":"pagination"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"PageNumbers"}}]}},{"kind":"Field","name":{"kind":"Name","value":"nodes"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"FragmentSpread","name":{"kind":"Name","value":"CustomerRow"}}]}}]}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"PageNumbers"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Pagination"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"currentPage"}},{"kind":"Field","name":{"kind":"Name","value":"pageCount"}},{"kind":"Field","name":{"kind":"Name","value":"offset"}},{"kind":"Field","name":{"kind":"Name","value":"window"}}]}},{"kind":"FragmentDefinition","name":{"kind":"Name","value":"CustomerRow"},"typeCondition":{"kind":"NamedType","name":{"kind":"Name","value":"Customer"}},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"handle"}},{"kind":"Field","name":{"kind":"Name","value":"name"}},{"kind":"Field","name":{"kind":"Name","value":"email"}},{"kind":"Field","name":{"kind":"Name","value":"country"}},{"kind":"Field","name":{"kind":"Name","value":"status"}},{"kind":"Field","name":{"kind":"Name","value":"createdAt"}},{"kind":"Field","name":{"kind":"Name","value":"archivedAt"}}]}}]} as unknown as DocumentNode<CustomersQuery, CustomersQueryVariables>;
export const AuthorizeCustomersDocument = {"kind":"Document","definitions":[{"kind":"OperationDefinition","operation":"mutation","name":{"kind":"Name","value":"AuthorizeCustomers"},"variableDefinitions":[{"kind":"VariableDefinition","variable":{"kind":"Variable","name":{"kind":"Name","value":"ids"}},"type":{"kind":"NonNullType","type":{"kind":"ListType","type":{"kind":"NonNullType","type":{"kind":"NamedType","name":{"kind":"Name","value":"ID"}}}}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"authorizeCustomers"},"arguments":[{"kind":"Argument","name":{"kind":"Name","value":"ids"},"value":{"kind":"Variable","name":{"kind":"Name","value":"ids"}}}],"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"customers"},"selectionSet":{"kind":"SelectionSet","selections":[{"kind":"Field","name":{"kind":"Name","value":"id"}},{"kind":"Field","name":{"kind":"Name","value":"status"}}]}}]}}]}}]} as unknown as DocumentNode<AuthorizeCustomersMutation, AuthorizeCustomersMutationVariables>;