import { listed } from "../columns/fields.js";
import type { Profile } from "./profile.js";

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

export const LEDGERS: readonly Profile[] = [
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
      orderTotal: "Total",
    },
    unread: "InvoiceAmountPaid, InvoiceAmountDue",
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
    unread: "Balance",
    headings: ["customerName", "productName"],
    countsOne: true,
  },
];
