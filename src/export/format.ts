/** In these types, times and decimals are already in their exported form, and properties in their exported order. */
export interface Line {
  readonly lineNumber: number;
  readonly description: string | null;
  readonly quantity: string;
  readonly unitPrice: string;
  readonly amount: string;
  readonly shippedAt: string | null;
  readonly details: readonly Detail[];
  readonly ownAmount: string | null;
}

export interface Detail {
  readonly name: string;
  readonly value: string;
}

export interface Order {
  readonly number: string;
  readonly status: string;
  readonly placedAt: string;
  readonly currency: string | null;
  readonly customer: Customer | null;
  readonly discount: string;
  readonly shipping: string;
  readonly tax: string;
  readonly taxIncluded: boolean;
}

export interface Customer {
  readonly handle: string;
  readonly name: string;
  readonly email: string | null;
  readonly country: string | null;
  readonly status: string;
  readonly createdAt: string;
  readonly archivedAt: string | null;
}

export interface Product {
  readonly sku: string;
  readonly name: string;
  readonly category: string | null;
  readonly tags: readonly string[];
}

/** A file format. Each order and product is formatted once, and that text is reused for all its lines. */
export interface Format {
  readonly header: string;
  product(product: Product): string;
  /** Returns a function that makes the row for one of this order's lines, given the text from `product`. */
  order(order: Order): (line: Line, product: string) => string;
}
