// The exports that import knows, as data.
import { listed, type Fact, type Vocabulary } from "./columns/fields.js";
import { nameKey } from "./columns/names.js";
import type { DateOrder } from "./values/date.js";
import type { OrderStatus } from "./values/status.js";

/** One system's export, where it departs from the usual names and layout. Lists of names are parted by commas. */
export interface Profile {
  readonly name: string;
  /** A header is this system's if it has every name of any one of these lists. */
  readonly signatures: readonly string[];
  /** Every name that is present counts: amounts of tax or shipping add up, and of facts the first filled is read. */
  readonly columns: Vocabulary;
  /** Columns that the usual names would take, but that repeat others or are no part of an order's money. */
  readonly unread?: string;
  /** For a file whose own dates do not decide. */
  readonly dateOrder?: DateOrder;
  /** Of an order with no status. Its `paidAt` and `shippedAt`, if it has them, then take it further. */
  readonly status?: OrderStatus;
  /** Phrases that mean something else here, or nothing elsewhere. */
  readonly statuses?: Partial<Record<OrderStatus, string>>;
  /** Where no total shows it, tax comes on top of the prices: always, or in these currencies and no others. */
  readonly addsTax?: true | readonly string[];
  /** Its tab-separated files do not quote their cells. */
  readonly neverQuotes?: true;
  /** It writes & as &amp;, and so on. */
  readonly escapesHtml?: true;
  /** A row with none of these is about its order alone, and has the order's own amounts. */
  readonly lineNeeds?: readonly Fact[];
  /** A row with no order number belongs to the order above. */
  readonly continues?: true;
  /** A row with one cell heads the rows below, and gives them the first of these that has no column. */
  readonly headings?: readonly Fact[];
  /** The first row that is no longer data. */
  readonly footer?: RegExp;
  /** A refund is a row of its order, with a date of its own. */
  readonly datesRefunds?: true;
  /** A line with no quantity is one unit. */
  readonly countsOne?: true;
  /** A line with no price is stored at 0. */
  readonly omitsPrices?: true;
  /** Text and signs are taken as they stand, rather than tidied. */
  readonly isExact?: true;
  /** Its text is guarded against formulas after semicolons, tabs and line breaks too. */
  readonly guardsBreaks?: true;
}

const IN_EVERY_EXPORT: Vocabulary = {
  order: "order_number",
  status: "order_status",
  date: "placed_at",
  currency: "currency",
  lineNumber: "line_number",
  description: "description",
  quantity: "quantity",
  unitPrice: "unit_price",
  amount: "amount",
  shippedAt: "shipped_at",
  details: "details",
  sku: "sku",
  productName: "product_name",
  category: "category",
  tags: "tags",
  customer: "customer_handle",
  customerName: "customer_name",
  email: "customer_email",
  country: "customer_country",
  customerStatus: "customer_status",
  customerCreatedAt: "customer_created_at",
  customerArchivedAt: "customer_archived_at",
};

const SIGNATURE = Object.values(IN_EVERY_EXPORT).join();

const COLUMNS: Vocabulary = {
  ...IN_EVERY_EXPORT,
  orderDiscount: "order_discount",
  orderShipping: "order_shipping",
  orderTax: "order_tax",
  taxIncluded: "order_tax_included",
};

const WITH_OWN_AMOUNT: Vocabulary = { ...COLUMNS, amount: "own_amount", fullAmount: "amount" };

/** Odoo heads a column by the field's name or its label, after the path from the list that was exported. */
function onLine(names: string): string {
  return under(["order_line/", "Order Lines/", "invoice_line_ids/", "Invoice lines/", ""], names);
}

function onOrder(names: string): string {
  return under(["order_line/order_id/", "order_id/", "Order Lines/Order Reference/", ""], names);
}

function under(paths: readonly string[], names: string): string {
  return paths.flatMap((path) => listed(names).map((name) => path + name)).join();
}

/** The first that fits a header is taken. */
export const PROFILES: readonly Profile[] = [
  // Releases 0.2.0 and 0.3.0 rounded `quantity`.
  {
    name: "Pagebound",
    signatures: [`${SIGNATURE}, exact_quantity, own_amount`],
    columns: { ...WITH_OWN_AMOUNT, quantity: "exact_quantity, quantity", wholeQuantity: "quantity" },
    isExact: true,
  },
  {
    name: "Pagebound",
    signatures: [`${SIGNATURE}, own_amount`],
    columns: WITH_OWN_AMOUNT,
    isExact: true,
    guardsBreaks: true,
  },
  // Release 0.1.0 had no own amounts.
  { name: "Pagebound", signatures: [SIGNATURE], columns: COLUMNS, isExact: true },
  {
    name: "Shopify",
    signatures: ["Lineitem quantity"],
    columns: {
      order: "Name",
      sku: "Lineitem sku",
      productName: "Lineitem name",
      quantity: "Lineitem quantity",
      unitPrice: "Lineitem price",
      // Mostly part of the order's discount already.
      countedOff: "Lineitem discount",
      orderOff: "Discount Amount",
      orderShipping: "Shipping, Duties",
      orderTax: "Taxes",
      orderTotal: "Total",
    },
  },
  {
    name: "WooCommerce",
    signatures: ["Item Cost, Order Number", "Quantity (- Refund)", "Order Line (w/o tax)"],
    columns: {
      productName: "Item Name, Product Name, Name",
      quantity: "Quantity, Quantity (- Refund)",
      customer: "Customer User ID, Customer ID",
      firstName: "First Name (Billing)",
      lastName: "Last Name (Billing)",
      customerName: "Full Name (Billing)",
      email: "Email (Billing)",
      country: "Country Code (Billing), Country Name (Billing)",
      unitPrice: "Item Cost",
      amount: "Order Line (w/o tax)",
      orderOff: "Cart Discount Amount",
      orderShipping: "Order Shipping Amount, Order Total Fee",
      refunded: "Order Refund Amount",
      taxOfOrder: "Order Total Tax Amount, Order Tax Amount",
      orderTotal: "Order Total Amount",
    },
    // The item is the line's place in its order.
    unread: "Item #, Item ID",
    addsTax: true,
    escapesHtml: true,
  },
  {
    name: "WooCommerce",
    signatures: ["order_total, item_quantity, item_subtotal_tax"],
    columns: {
      grossAmount: "item_subtotal",
      amount: "item_total",
      orderShipping: "shipping_total, fee_total",
      orderTax: "tax_total",
      orderTotal: "order_total",
    },
    // The items' totals are after the discounts, which it names three times over.
    unread: "item_id, discount_total, cart_discount, order_discount",
    addsTax: true,
    escapesHtml: true,
  },
  {
    name: "Magento",
    signatures: [
      "increment_id, qty_ordered",
      "qty_ordered, row_total",
      "increment_id, grand_total",
      "qty_ordered, parent_item_id",
    ],
    columns: {
      order: "increment_id, order_increment_id",
      parentLine: "parent_item_id",
      productName: "name",
      category: "category_name_1",
      firstName: "customer_firstname",
      lastName: "customer_lastname",
      currency: "order_currency_code",
      unitPrice: "price",
      grossAmount: "row_total",
      amountOff: "discount_amount",
      shippingOfOrder: "shipping_amount",
      taxAmount: "tax_amount",
      grandTotal: "grand_total",
    },
    unread: "item_id",
    statuses: { CANCELLED: "closed" },
    addsTax: true,
  },
  {
    name: "Tiendanube",
    signatures: [
      "Número de orden, Precio del producto, Estado del pago",
      "Número do Pedido, Valor do Produto, Status do Pagamento",
    ],
    columns: {
      order: "Número de orden, Número do Pedido",
      quantity: "Cantidad del producto, Quantidade Comprada",
      cancelledAt: "Fecha y hora de cancelación, Data e hora do cancelamento",
      unitPrice: "Precio del producto, Valor do Produto",
      orderDiscount: "Descuento, Desconto",
      orderShipping: "Costo de envío, Valor do Frete",
      orderTotal: "Total",
    },
    // An order is closed or archived to clear it from the list, whether or not it was sent.
    statuses: { OPEN: "archivada, arquivado, cerrada, fechado" },
    dateOrder: "dmy",
  },
  {
    name: "Square",
    signatures: [
      "Price Point Name, Net Sales",
      "Price Point Name, Gross Sales",
      "Item, Qty, Gross Sales, Net Sales, Transaction ID",
    ],
    columns: {
      order: "Transaction ID",
      productName: "Item, Itemization Type",
      // Where there are both, Gross Sales has the tax in it.
      grossAmount: "Product Sales, Gross Sales",
      lineDiscount: "Discounts",
      amount: "Net Sales",
      lineTax: "Tax",
    },
    status: "PAID",
    addsTax: true,
    datesRefunds: true,
    countsOne: true,
  },
  {
    name: "Etsy",
    signatures: ["Listing ID, Item Name", "Sale Date, Order Shipping, Item Total"],
    columns: {
      order: "Order ID",
      date: "Sale Date",
      paidAt: "Date Paid",
      customer: "Buyer",
      customerName: "Buyer, Ship Name",
      unitPrice: "Price",
      amount: "Item Total",
      orderDiscount: "Discount Amount, Shipping Discount, Delivery Discount, InPerson Discount",
      orderShipping: "Order Shipping, Order Delivery, Order Postage",
      orderTax: "Order Sales Tax",
      shippedAt: "Date Shipped, Date Posted, Date Dispatched",
      country: "Ship Country, Delivery Country",
    },
    dateOrder: "mdy",
    status: "OPEN",
    addsTax: true,
    escapesHtml: true,
  },
  {
    name: "Amazon orders",
    signatures: ["amazon-order-id, item-price", "order-item-id, quantity-purchased, item-price"],
    columns: {
      order: "amazon-order-id, order-id",
      quantity: "quantity, quantity-purchased, quantity-shipped",
      sku: "sku, merchant-sku, asin",
      productName: "product-name, title",
      shippedAt: "shipment-date",
      grossAmount: "item-price",
      lineDiscount: "item-promotion-discount, item-promo-discount",
      lineShipping: "shipping-price, gift-wrap-price",
      shippingDiscount: "ship-promotion-discount, shipment-promo-discount",
      lineTax: "item-tax, shipping-tax, gift-wrap-tax",
    },
    addsTax: ["USD", "CAD"],
    neverQuotes: true,
    omitsPrices: true,
  },
  {
    name: "Amazon transactions",
    signatures: [
      "settlement id, product sales",
      "Abrechnungsnummer, Umsätze",
      "numéro de versement, ventes de produits",
      "identificador de pago, ventas de productos",
      "Numero pagamento, Vendite",
      "schikkings-ID, verkoop van producten",
    ],
    columns: {
      rowType: "type, Typ, tipo",
      grossAmount:
        "product sales, Umsätze, ventes de produits, ventas de productos, Vendite, verkoop van producten",
      lineDiscount: `promotional rebates, Rabatte aus Werbeaktionen, Rabais promotionnels, devoluciones promocionales,
        Sconti promozionali, promotiekortingen`,
      lineShipping: `shipping credits, postage credits, gift wrap credits,
        Gutschrift für Versandkosten, Gutschrift für Geschenkverpackung,
        crédits d'expédition, crédits sur l'emballage cadeau, abonos de envío, abonos de envoltorio para regalo,
        Accrediti per le spedizioni, Accrediti per confezioni regalo, Verzendtegoeden, kredietpunten cadeauverpakking`,
      lineTax: `product sales tax, shipping credits tax, giftwrap credits tax, promotional rebates tax, sales tax collected,
        Produktumsatzsteuer, Steuer auf Versandgutschrift, Steuer auf Geschenkverpackungsgutschriften, Steuer auf Aktionsrabatte,
        Taxes sur la vente des produits, taxe sur les crédits d'expédition, Taxes sur les crédits cadeaux,
        Taxes sur les remises promotionnelles, impuesto de ventas de productos, impuestos por abonos de envío,
        impuestos por abonos de envoltorio para regalo, impuestos de descuentos por promociones,
        imposta sulle vendite dei prodotti, imposta accrediti per le spedizioni, imposta sui crediti confezione regalo,
        imposta sugli sconti promozionali, geïnde omzetbelasting`,
    },
    // The buyer's address, in spite of its name.
    unread: "order state",
    status: "PAID",
    addsTax: true,
  },
  {
    name: "Amazon sales",
    signatures: ["Order ID, ASIN, Qty, Amount"],
    columns: { amount: "Amount" },
    omitsPrices: true,
  },
  {
    name: "eBay",
    signatures: [
      "Sales Record Number, Item Title",
      "Item Title, Sold For",
      "Verkaufsprotokollnummer, Angebotstitel",
    ],
    columns: {
      order: "Order Number, Sales Record Number, Bestellnummer, Verkaufsprotokollnummer",
      sku: "Custom Label, Item Number, Bestandseinheit, Artikelnummer",
      productName: "Item Title, Angebotstitel",
      date: "Sale Date, Verkauft am",
      paidAt: "Paid On Date, Zahlungsdatum",
      shippedAt: "Shipped On Date, Dispatched On Date, Posted On Date, Verschickt am - Datum",
      customer: "Buyer Username, User Id, Nutzername des Käufers",
      customerName: "Buyer Name, Buyer Fullname, Name des Käufers",
      country: "Buyer Country, Ship To Country, Post To Country, Versand nach - Land",
      unitPrice: "Sold For, Sale Price, Verkauft für",
      orderShipping:
        "Shipping And Handling, Postage And Packaging, Postage And Handling, Verpackung und Versand",
      orderTax: "Seller Collected Tax, eBay Collected Tax, Sales Tax",
      orderTotal: "Total Price, Gesamtbetrag",
    },
    status: "OPEN",
    lineNeeds: ["sku", "productName"],
    footer: /record\(s\) downloaded|heruntergeladen/i,
  },
  {
    name: "Mercado Libre",
    signatures: ["# de venta, Ingresos por productos", "N.º de venda, Receita por produtos"],
    // The later columns of these names are the buyer's province and the units that came back.
    columns: {
      order: "# de venta, N.º de venda",
      status: "Estado#1",
      quantity: "Unidades#1",
      sku: "SKU, # de publicación, # de anúncio",
      productName: "Título de la publicación, Título do anúncio",
      customerName: "Comprador#1",
      unitPrice: "Precio unitario de venta de la publicación, Preço unitário de venda do anúncio",
      grossAmount: "Ingresos por productos, Receita por produtos",
      lineShipping: "Ingresos por envío, Receita por envio",
    },
    statuses: {
      OPEN: "paquete de productos, pacote de produtos, etiqueta impresa, etiqueta impressa, etiqueta lista para imprimir",
      SHIPPED: "venta concretada, venta entregada, venda entregue, en el punto de retiro",
    },
    lineNeeds: ["sku", "productName"],
    dateOrder: "dmy",
  },
  {
    name: "Odoo",
    signatures: [
      "order_line/price_unit",
      "Order Lines/Unit Price",
      "Order Lines/Quantity",
      "invoice_line_ids/price_unit",
      "Invoice lines/Unit Price",
      "product_uom_qty, price_unit",
    ],
    columns: {
      order: `order_line/order_id/name, order_id/name, order_line/order_id, order_id, Order Reference,
        Order Lines/Order Reference, Number, name`,
      date: onOrder("date_order, Order Date, invoice_date, Invoice/Bill Date, Creation Date"),
      status: onOrder("state, Status"),
      customerName: onOrder("partner_id, partner_id/name, partner_id/display_name, Customer, Partner"),
      currency: onOrder("currency_id, currency_id/name, Currency"),
      sku: onLine("product_id/default_code, Product/Internal Reference"),
      productName: onLine(
        "product_id, product_id/name, product_template_id, Product, Products, Product/Name",
      ),
      description:
        "order_line/name, Order Lines/Description, invoice_line_ids/name, Invoice lines/Label, Description",
      quantity: onLine("product_uom_qty, product_qty, Quantity, Ordered Quantity"),
      unitPrice: onLine("price_unit, Unit Price"),
      discountPercent: onLine("discount, Discount (%), Disc.%"),
      amount: onLine("price_subtotal, Subtotal"),
      taxOfOrder: onOrder("amount_tax, Taxes, Tax"),
      grandTotal: onOrder("amount_total, Total"),
    },
    addsTax: true,
    lineNeeds: ["quantity"],
    continues: true,
  },
  {
    name: "Xero",
    signatures: ["ContactName, InvoiceNumber, UnitAmount"],
    columns: {
      customerName: "ContactName",
      country: "POCountry",
      sku: "InventoryItemCode",
      unitPrice: "UnitAmount",
      discountPercent: "Discount",
      amount: "LineAmount",
      taxAmount: "TaxAmount, TaxTotal",
      // Most types are named after their rate, which shows whether the prices hold the tax.
      taxShare: "TaxType",
      orderTotal: "Total",
    },
    lineNeeds: ["quantity"],
  },
  {
    name: "QuickBooks invoices",
    signatures: ["InvoiceNo, ItemAmount", "Item(Product/Service)"],
    columns: {
      order: "InvoiceNo, SalesReceiptNo",
      date: "InvoiceDate, SalesReceiptDate",
      productName: "Item(Product/Service)",
      unitPrice: "ItemRate",
      amount: "ItemAmount",
      lineTax: "ItemTaxAmount",
      orderShipping: "Shipping Charge",
    },
    addsTax: true,
    countsOne: true,
  },
  {
    name: "QuickBooks sales",
    signatures: ["Transaction Type, Num, Amount", "Type, Num, Sales Price, Amount"],
    columns: {
      rowType: "Transaction Type, Type",
      order: "Num",
      date: "Date, Transaction date",
      customerName: "Customer, Customer full name, Name",
      productName: "Product/Service, Product/Service full name, Item",
      description: "Memo/Description, Memo, Line description, Description",
      unitPrice: "Sales Price, Rate",
      amount: "Amount",
    },
    headings: ["customerName", "productName"],
    countsOne: true,
  },
  // Each sample database is a table of orders and a table of their lines, which may come joined.
  {
    name: "Northwind",
    signatures: [
      "OrderID, ShipVia, Freight",
      "OrderID, RequiredDate, Freight",
      "OrderID, ShipperID, Freight",
    ],
    columns: { customerName: "CompanyName, ShipName", orderShipping: "Freight" },
    status: "OPEN",
  },
  {
    name: "AdventureWorks",
    signatures: ["SalesOrderID, OrderQty", "SalesOrderID, TotalDue"],
    columns: {
      order: "SalesOrderID",
      unitPrice: "UnitPrice",
      discountRate: "UnitPriceDiscount",
      amount: "LineTotal",
      orderShipping: "Freight",
      orderTax: "TaxAmt",
      orderTotal: "TotalDue",
    },
    statuses: { OPEN: "1, 2, 3", CANCELLED: "4, 6", SHIPPED: "5" },
    status: "OPEN",
  },
  {
    name: "Olist",
    signatures: ["order_item_id, seller_id, freight_value"],
    columns: { unitPrice: "price", lineShipping: "freight_value" },
    countsOne: true,
  },
  {
    name: "AdventureWorks warehouse",
    signatures: ["SalesOrderNumber, ProductKey, SalesAmount"],
    columns: {
      order: "SalesOrderNumber",
      date: "OrderDate, OrderDateKey",
      customer: "CustomerKey, ResellerKey",
      unitPrice: "UnitPrice",
      lineDiscount: "DiscountAmount",
      amount: "SalesAmount",
      lineShipping: "Freight",
      lineTax: "TaxAmt",
    },
    addsTax: true,
  },
];

const SIGNATURES = PROFILES.flatMap((profile) =>
  profile.signatures.map((names) => ({ profile, keys: listed(names).map(nameKey) })),
);

/** The first profile whose signatures are among the keys of a header's names. */
export function recognise(header: readonly string[]): Profile | undefined {
  return SIGNATURES.find(({ keys }) => keys.every((key) => header.includes(key)))?.profile;
}
