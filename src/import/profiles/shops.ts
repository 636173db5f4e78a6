import type { Profile } from "./profile.js";

export const SHOPS: readonly Profile[] = [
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
    unread: `Subtotal, Outstanding Balance, Lineitem compare at price, Lineitem fulfillment status,
      Tax 1 Value, Tax 2 Value, Tax 3 Value, Tax 4 Value, Tax 5 Value`,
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
      taxOfOrder: "Order Total Tax Amount, Order Tax Amount",
      orderTotal: "Order Total Amount",
    },
    // The item is the line's place in its order, and the discounts are the coupon's.
    unread: "Item #, Item ID, Discount Amount, Discount Amount Tax, Order Subtotal Amount",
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
    unread: "item_id, discount_total, cart_discount, order_discount, item_subtotal_tax, item_total_tax",
  },
  {
    name: "Magento",
    signatures: ["increment_id, qty_ordered", "qty_ordered, row_total", "increment_id, grand_total"],
    columns: {
      order: "increment_id, order_increment_id",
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
    unread: "item_id, base_grand_total",
    statuses: { closed: "CANCELLED" },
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
    countsOne: true,
  },
];
