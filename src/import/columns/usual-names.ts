import { listed, type Vocabulary } from "./fields.js";

/** Each of `starts` with each of `ends`. */
function joined(starts: string, ends: string): string {
  return listed(starts)
    .flatMap((start) => listed(ends).map((end) => `${start} ${end}`))
    .join(", ");
}

const NUMBER = "number, id, code, ref";
const OF_LINE = "line, item, line item, order item, row";
const SHIPPING = "shipping, freight, delivery, postage";
const SHIPPING_AMOUNT = `${joined(SHIPPING, "amount, cost, costs, fee, fees, charge, charges, price, total, value")},
  shipping, freight, postage`;

/** In English. A name matches with its words in any order, and in any language of ./words.ts. */
export const USUAL: Vocabulary = {
  order: `${joined("order, invoice, sales order, transaction, receipt", NUMBER)}, order, invoice,
    ${joined("sale, sales, purchase, document", NUMBER)}, order key, ticket number, ticket id, bill number`,
  sku: `sku, product sku, item sku, stock code, ${joined("product, item, article, part", NUMBER)},
    sku code, sku id, product key, stock item id, line item sku, track id, material number`,
  quantity: `exact quantity, quantity, quantity ordered, ${joined(OF_LINE, "quantity")}, product quantity,
    order quantity, units, units sold, quantity sold, quantity purchased, sales quantity, transaction quantity`,
  date: `placed at, order date, invoice date, date, date ordered, ordered at, purchase date, transaction date,
    sale date, created at, date time, timestamp, sales date, date created, created on, document date,
    date placed, order created, order created at, receipt date, ${joined("order, transaction", "creation date")},
    ${joined("order, purchase, order purchase, transaction", "date time, timestamp")}`,
  time: "order time, transaction time, sale time, purchase time, time",
  timeZone: "time zone",
  description: "description, item description, product description, line description",
  productName: "product name, item name, product title, product, item, item title, line item name, article",
  category: "category, product category, item category, product line, category name, product group",
  shippedAt: "shipped at, ship date, shipped date, shipping date, shipped on",
  customer: `customer handle, ${joined("customer, client, cust", NUMBER)}, customer key, buyer id`,
  customerName: "customer name, client name, customer, client, billing name, company, buyer name, buyer",
  firstName: "customer first name, billing first name",
  lastName: "customer last name, billing last name",
  email: "customer email, email, email address, billing email, buyer email",
  country: "customer country, country, billing country, country region, shipping country, ship country",
  currency: "currency, currency code, order currency, transaction currency",
  status:
    "order status, status, financial status, payment status, invoice status, order state, payment state",
  fulfillment: joined("fulfillment, fulfilment, shipping, shipment, delivery", "status"),
  cancelledAt: "cancelled at, canceled at",
  taxIncluded: "order tax included, tax included, taxes included",
  rowType: "transaction type, type, record type, entry type",

  price: `unit price, price each, price per unit, item price, price, sale price, selling price, rate,
    sales price, product price, line item price, order item product price, unit amount, price per item,
    ${joined("unit price, price, sale price, unit amount", "net, gross")}, list price`,
  paidPrice: `net price, net unit price, discounted price, discounted unit price, price after discount,
    final price, price paid, sale price, selling price`,
  pricedPer: "preiseinheit, priced per",
  lineTotal: `line total, line amount, row total, extended price, item total, order item total, net amount,
    net total, net sales, net revenue, net value, total net amount, total net price, line net amount, line net total,
    amount after discount, total after discount, final amount, sales, sales amount, line price, line value`,
  grossTotal: "gross amount, gross sales, gross total, gross revenue, total before discount, extended amount",
  subtotal: `subtotal, ${joined(OF_LINE, "subtotal")}`,
  total: `amount, total price, revenue, total, total amount, total sales, total revenue, total value, sales value,
    total gross amount, total gross price, purchase amount, transaction amount`,
  grandTotal: `grand total, order total, order total amount, order amount, order value, total order value,
    invoice total, invoice amount, total due, gross transaction amount`,
  orderSubtotal: "order subtotal",
  amountOff: `discount amount, discount value, discount total, discounts total, ${joined(OF_LINE, "discount amount")}`,
  shareOff: joined("discount, line discount, item discount, order item discount", "percent, rate"),
  lineOff: joined(OF_LINE, "discount"),
  discount: "discount, discounts",
  orderOff: "order discount, order discount amount, cart discount",
  shippingOfOrder: "order shipping, order shipping amount",
  // What the buyer was charged comes first, since a plain "cost" beside it is the seller's.
  shipping: `${joined(SHIPPING_AMOUNT, "charged")}, delivery charged, ${SHIPPING_AMOUNT}`,
  taxOfOrder: "order tax, order tax amount",
  taxAmount: `${joined(OF_LINE, "tax, tax amount")}, tax amount, tax value, tax total, sales tax,
    ${joined("tax, sales tax", "charged")}`,
  tax: "tax, taxes",
  taxShare: "tax rate, tax percent",
};

/** In a header that is not English, these name the product or the order. In an English one they are too vague. */
export const USUAL_ABROAD: Vocabulary = { sku: "ref, code", order: "number" };

/** Where nothing else names the product. */
export const VAGUE_PRODUCT = "product line, product category, product type, category, service, title";

/** A list of orders may call its key just this. */
export const BARE_KEY = "id";

/** What a column of no known name may do to the money, by a part of its name. The first that fits decides. */
export const HINTS: readonly (readonly [
  "perhapsOff" | "perhapsCharge" | "perhapsTax" | "perhapsTotal" | null,
  RegExp,
])[] = [
  [null, /(?:id|key|sk|no|nr|flag)$|code|codi|name|type|reason|number|count$(?<!discount)|^(?:is|has)|used/],
  [
    "perhapsOff",
    /discount|rebate|coupon|promo|voucher|markdown|saving|reduction|(?:amount|percent)off|rabat|rabais|nachlass|remise|descuento|desconto|abatimento|sconto|korting/,
  ],
  ["perhapsTax", /collectedtax$|taxcollected/],
  [
    "perhapsTotal",
    /^(?:amount|total|totalamount)paidby(?:buyer|customer)$|^(?:buyer|customer)paid(?:amount|total)?$/,
  ],
  // The shop's own figures, and what became of the order later.
  [
    null,
    /cost|profit|margin|commission|refund|return|balance|outstanding|weight|quantity|qty|items|units|points|customer|lifetime|tax|rate$|percent|base|local|kosten|gewinn|marge|gewicht|menge|cout|poids|coste|custo|lucro|peso|cantidad|mwst|tva|iva|btw/,
  ],
  [
    "perhapsCharge",
    /surcharge|handling|(?:shipping|delivery)(?:paid|revenue|income)$|(?:service|booking)(?:charge|fee)|giftwrap|^tips?(?:amount)?$|gratuity|zuschlag|pfand|recargo|acrescimo|toeslag/,
  ],
  [
    "perhapsTotal",
    /total(?:owed|paid|charged|payable|billed|spent|bill|inc|ex|with|after|final|apagar|geral)|(?:final|bill|payment|basket|cart|ticket|receipt)total|^net(?:to)?$|(?:net|final|payable|billed|charged)(?:amount|price|value)|amount(?:payable|billed|charged)|endbetrag|endpreis|nettobetrag|netapayer|valorfinal|preciofinal/,
  ],
];

/** Part of the name of what a marketplace or a payment service keeps or pays out, as opposed to a fee that the buyer pays. */
export const SELLER_FEE =
  /^(?!.*\b(?:shipping|delivery|freight|postage|handling)\b).*(?:\bfees?\b|commission|payout|gebuhr)/;

/** Beside such a fee, this is what is left for the seller. */
export const PAYOUT = /^(?:total)?net(?:to)?(?:amount|total|revenue|value|betrag)?$/;

/** Part of the name of a price or total that holds the tax. */
export const HOLDS_TAX =
  /brutto|ttc|inclusive|in[ck]l?(?:uding)?(?:tax|vat|gst|btw|mwst|ust)|(?:con|com|c)iva|ivain[ck]l|ivato/;
