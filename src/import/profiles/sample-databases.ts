import type { Profile } from "./profile.js";

/** Each is a table of orders and a table of their lines, which may come joined. */
export const SAMPLE_DATABASES: readonly Profile[] = [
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
    // The status is a number, and the subtotal is part of the total.
    unread: "Status, SubTotal",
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
    unread: "ExtendedAmount, ProductStandardCost, TotalProductCost",
  },
];
