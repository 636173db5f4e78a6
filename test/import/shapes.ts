/**
 * How each system lays out its export, written from its own columns and not from our profile. A table is a list of
 * `Column=value`. A value is one of `profiles.test.ts`'s names, or else literal text. With `^` it is on an order's first
 * row only, and with `-` it is negative.
 */
export interface Shape {
  readonly profile: string;
  readonly lines: string;
  /** A second file, with a row for each order. */
  readonly orders?: string;
  /** A row above the lines of an order that has several. It then has what `^` marks, and they do not. */
  readonly summary?: string;
  readonly below?: string;
}

const amazonTransactions = (names: string, type: string): Shape => {
  const values = [
    "date",
    "7",
    type,
    "number",
    "sku",
    "quantity",
    "gross",
    "lineTax",
    "lineShipping",
    "-off",
    "1",
  ];
  return {
    profile: "Amazon transactions",
    lines: names
      .split("; ")
      .map((name, at) => `${name}=${values[at]}`)
      .join("; "),
  };
};

export const SHAPES: Shape[] = [
  {
    profile: "Shopify",
    lines: `Name=number; Email=email; Financial Status=^paid; Currency=^USD; Subtotal=^discounted; Shipping=^shipping;
      Taxes=^tax; Total=^grandTotal; Discount Amount=^discount; Created at=date; Lineitem quantity=quantity;
      Lineitem name=name; Lineitem price=price; Lineitem compare at price=99; Lineitem sku=sku; Refunded Amount=^0;
      Lineitem discount=0; Tax 1 Value=^tax`,
  },
  {
    profile: "WooCommerce",
    lines: `Order Number=number; Order Status=Completed; Order Date=date; Email (Billing)=email;
      Cart Discount Amount=discount; Order Subtotal Amount=total; Order Shipping Amount=shipping;
      Order Refund Amount=0; Order Total Amount=grandTotal; Order Total Tax Amount=tax; SKU=sku; Item #=1;
      Item Name=name; Quantity (- Refund)=quantity; Item Cost=price; Discount Amount=discount`,
  },
  {
    profile: "WooCommerce",
    lines: `order_id=number; order_number=number; order_date=date; status=completed; shipping_total=shipping; fee_total=0;
      tax_total=tax; discount_total=allOff; order_total=grandTotal; customer_id=0; billing_email=email; item_id=1;
      item_name=name; item_sku=sku; item_quantity=quantity; item_subtotal=gross; item_subtotal_tax=lineTax;
      item_total=amount; item_total_tax=lineTax; item_refunded=0`,
  },
  {
    profile: "Magento",
    lines: `increment_id=number; created_at=date; status=complete; item_id=1; sku=sku; name=name; qty_ordered=quantity;
      price=price; row_total=gross; discount_amount=off; tax_amount=lineTax; shipping_amount=shipping;
      grand_total=grandTotal; base_grand_total=1`,
  },
  {
    profile: "Square",
    lines: `Date=date; Time=10:15:00; Time Zone=Eastern Time (US & Canada); Item=name; Qty=quantity;
      Price Point Name=Regular; SKU=; Gross Sales=gross; Discounts=-off; Net Sales=amount; Tax=lineTax;
      Transaction ID=number; Event Type=Payment`,
  },
  {
    profile: "Square",
    lines: `Date=date; Item=name; Qty=quantity; Price Point Name=Regular; Product Sales=gross; Discounts=-off;
      Net Sales=amount; Tax=lineTax; Gross Sales=withTax; Transaction ID=number`,
  },
  {
    profile: "Etsy",
    lines: `Sale Date=date; Item Name=name; Buyer=email; Quantity=quantity; Price=price; Coupon Code=TEN;
      Discount Amount=^discount; Shipping Discount=^0; Order Shipping=^shipping; Order Sales Tax=^tax; Item Total=gross;
      Currency=USD; Transaction ID=1; Listing ID=2; Order ID=number; InPerson Discount=; VAT Paid by Buyer=0; SKU=`,
  },
  {
    profile: "Amazon orders",
    lines: `amazon-order-id=number; merchant-order-id=; purchase-date=date; order-status=Shipped; product-name=name;
      sku=sku; asin=B1; quantity=quantity; currency=USD; item-price=gross; item-tax=lineTax; shipping-price=lineShipping;
      shipping-tax=; item-promotion-discount=off; ship-promotion-discount=; promotion-ids=P1`,
  },
  {
    profile: "Amazon sales",
    lines:
      "index=1; Order ID=number; Date=date; Status=Shipped; SKU=sku; ASIN=B1; Qty=quantity; currency=INR; Amount=amount",
  },
  amazonTransactions(
    "date/time; settlement id; type; order id; sku; quantity; product sales; product sales tax; shipping credits; promotional rebates; total",
    "Order",
  ),
  amazonTransactions(
    "Datum/Uhrzeit; Abrechnungsnummer; Typ; Bestellnummer; SKU; Menge; Umsätze; Produktumsatzsteuer; Gutschrift für Versandkosten; Rabatte aus Werbeaktionen; Gesamt",
    "Bestellung",
  ),
  amazonTransactions(
    "date/heure; numéro de versement; type; numéro de la commande; sku; quantité; ventes de produits; Taxes sur la vente des produits; crédits d’expédition; Rabais promotionnels; total",
    "Commande",
  ),
  amazonTransactions(
    "fecha y hora; identificador de pago; tipo; número de pedido; sku; cantidad; ventas de productos; impuesto de ventas de productos; abonos de envío; devoluciones promocionales; total",
    "Pedido",
  ),
  amazonTransactions(
    "Data/Ora:; Numero pagamento; Tipo; Numero ordine; SKU; Quantità; Vendite; imposta sulle vendite dei prodotti; Accrediti per le spedizioni; Sconti promozionali; totale",
    "Ordine",
  ),
  amazonTransactions(
    "datum/tijd; schikkings-ID; type; bestelnummer; sku; aantal; verkoop van producten; geïnde omzetbelasting; Verzendtegoeden; promotiekortingen; totaal",
    "Bestelling",
  ),
  {
    profile: "eBay",
    lines: `Sales Record Number=1; Order Number=number; Buyer Username=email; Item Number=sku; Item Title=name;
      Custom Label=; Quantity=quantity; Sold For=price; Shipping And Handling=^shipping; Seller Collected Tax=^0;
      eBay Collected Tax=^tax; Total Price=^grandTotal; Sale Date=date`,
    summary: "Item Number=; Item Title=; Quantity=9; Sold For=total",
    below: "3 record(s) downloaded",
  },
  {
    profile: "eBay",
    lines: `Verkaufsprotokollnummer=1; Bestellnummer=number; Artikelnummer=sku; Angebotstitel=name; Anzahl=quantity;
      Verkauft für=price; Verpackung und Versand=^shipping; Gesamtbetrag=^grandTotal; Verkauft am=date`,
    summary: "Artikelnummer=; Angebotstitel=; Anzahl=9; Verkauft für=total",
  },
  {
    profile: "Odoo",
    lines: `Order Reference=^number; Order Date=^date; Customer=^email; Status=^Sales Order; Taxes=^tax; Total=^grandTotal;
      Order Lines/Product=name; Order Lines/Quantity=quantity; Order Lines/Unit Price=price;
      Order Lines/Discount (%)=percent; Order Lines/Taxes=15% S; Order Lines/Subtotal=amount`,
  },
  {
    profile: "Xero",
    lines: `ContactName=email; InvoiceNumber=number; InvoiceDate=date; Total=grandTotal; TaxTotal=tax;
      InvoiceAmountPaid=0; InvoiceAmountDue=grandTotal; InventoryItemCode=sku; Description=name; Quantity=quantity;
      UnitAmount=price; Discount=percent; LineAmount=amount; TaxAmount=lineTax; Currency=GBP; Status=Awaiting Payment`,
  },
  {
    profile: "QuickBooks invoices",
    lines: `*InvoiceNo=number; *Customer=^email; *InvoiceDate=^date; Item(Product/Service)=name; ItemQuantity=quantity;
      ItemRate=price; *ItemAmount=amount; ItemTaxCode=20% S; ItemTaxAmount=lineTax; Shipping Charge=^shipping`,
  },
  {
    profile: "QuickBooks sales",
    lines: `Date=date; Transaction Type=Invoice; Num=number; Customer=email; Product/Service=name; Qty=quantity;
      Sales Price=price; Amount=amount; Balance=1`,
  },
  {
    profile: "Northwind",
    orders: "OrderID=number; CustomerID=ALFA; OrderDate=date; RequiredDate=date; ShipVia=1; Freight=shipping",
    lines: "OrderID=number; ProductID=sku; UnitPrice=price; Quantity=quantity; Discount=rate",
  },
  {
    profile: "AdventureWorks",
    orders: `SalesOrderID=number; OrderDate=date; Status=5; SalesOrderNumber=SO1; CustomerID=7; SubTotal=total; TaxAmt=tax;
      Freight=shipping; TotalDue=grandTotal`,
    lines: `SalesOrderID=number; SalesOrderDetailID=1; OrderQty=quantity; ProductID=sku; UnitPrice=price;
      UnitPriceDiscount=rate; LineTotal=amount`,
  },
  {
    profile: "AdventureWorks warehouse",
    lines: `ProductKey=sku; CustomerKey=7; SalesOrderNumber=number; OrderQuantity=quantity; UnitPrice=price;
      ExtendedAmount=gross; DiscountAmount=off; TotalProductCost=1; SalesAmount=amount; TaxAmt=lineTax;
      Freight=lineShipping; OrderDate=date`,
  },
  {
    profile: "Olist",
    orders: "order_id=number; customer_id=7; order_status=delivered; order_purchase_timestamp=date",
    lines:
      "order_id=number; order_item_id=1; product_id=sku; seller_id=2; price=price; freight_value=lineShipping",
  },
];
