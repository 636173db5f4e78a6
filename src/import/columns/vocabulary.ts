// The names that columns go by.
import { listed, type Kind, type Role, type Vocabulary } from "./fields.js";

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
  shipping, freight, postage, shipping rate`;

/** In English. A name matches with its words in any order, and in any language of TRANSLATIONS. */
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
  currency: "currency, currency code, order currency, order currency code, transaction currency, ccy, curr",
  status: "order status, status, invoice status, order state, order stage, stage",
  payment: "financial status, payment status, payment state, paid, is paid",
  fulfillment: `${joined("fulfillment, fulfilment, shipping, ship, shipment, delivery", "status")}, shipped, is shipped`,
  cancelledAt: `${joined("cancelled, canceled", "at, on, date")}, cancellation date, cancelled, canceled,
    is cancelled, is canceled`,
  taxIncluded: "order tax included, tax included, taxes included",
  rowType: "transaction type, type, record type, entry type",

  price: `unit price, price each, price per unit, item price, price, sale price, selling price, rate,
    sales price, product price, product unit price, line item price, order item product price, unit amount, price per item,
    list price, ${joined("unit price, price, sale price, unit amount", "net, gross")}`,
  paidPrice: `net price, net unit price, discounted price, discounted unit price, price after discount,
    final price, price paid, sale price, selling price`,
  pricedPer: "preiseinheit, priced per",
  lineTotal: `line total, line amount, row total, extended price, item total, order item total, net amount,
    net total, net sales, net revenue, net value, total net amount, total net price, line net amount, line net total,
    amount after discount, total after discount, final amount, sales, sales amount, line price, line value,
    product total price`,
  grossTotal: "gross amount, gross sales, gross total, gross revenue, total before discount, extended amount",
  subtotal: `subtotal, ${joined(OF_LINE, "subtotal")}`,
  bareAmount: "amount",
  revenue: `total price, revenue, total sales, total revenue, total value, sales value, total gross price,
    purchase amount, transaction amount`,
  total: "total, total amount, total gross amount",
  grandTotal: `grand total, order total, order total amount, invoice total, invoice amount, total due,
    gross transaction amount`,
  orderValue: "order amount, order value, total order value",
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
  taxAmount: `${joined(OF_LINE, "tax amount")}, ${joined(OF_LINE, "tax")}, tax amount, tax value, tax total, sales tax,
    ${joined("tax, sales tax", "charged")}`,
  tax: "tax, taxes",
  taxShare: "tax rate, tax percent",
};

/** In a header that is not English, these name the product or the order. In an English one they are too vague. */
export const USUAL_ABROAD: Vocabulary = { sku: "ref, code", order: "number" };

/** Where nothing else names the product. */
export const VAGUE_PRODUCT = "product line, product category, product type, category, service, title";

/**
 * What a column of no known name may do to the money, by its name's words run together. The first that fits decides.
 * Null is for codes, for the shop's own figures, and for what became of the order later.
 */
export const HINTS: readonly (readonly [Kind | Role | null, RegExp])[] = [
  [
    null,
    /(?:(?<!pa)ids?|key|sk|no|nr|flag|(?<!dis)count)$|code|codi|name|type|reason|number|^(?:is|has)|used/,
  ],
  [
    "maybeOff",
    /discount|rebate|coupon|promo|voucher|markdown|saving|reduction|(?:amount|percent)off|rabat|rabais|nachlass|gutschein|remise|descuento|cupo[nm]|desconto|abatimento|sconto|korting/,
  ],
  [
    null,
    /profit|margin|refund|return|balance|outstanding|weight|quantity|qty|items|units|points|lifetime|rate$|percent|base|local|label|actual|carrier|supplier|exempt|withh|gewinn|marge|gewicht|menge|poids|lucro|peso|cantidad/,
  ],
  ["subtotal", /^(?:line|sub)?(?:total|amount)(?:excl?(?:uding)?|ex|before|without)(?:tax|vat|gst)$/],
  [
    "grandTotal",
    /^(?:amount|total|totalamount)paidby(?:buyer|customer)$|^(?:buyer|customer)paid(?:amount|total)?$|^(?:order|line|invoice)?(?:total|amount)(?:owed|charged|payable|billed|bill|inc|with(?!out)|aftertax|final|apagar|geral)|(?:final|bill|basket|cart|ticket|receipt)total|endbetrag|netapayer/,
  ],
  [
    "sellerFee",
    /commission|(?:sell|finalvalue|listing|referral|transaction|payment|paypal|stripe|card|platform|marketplace|merchant|gateway|fba|amazon|ebay|etsy)\w*fee/,
  ],
  [
    "maybeTax",
    /^(?:[cis]gst|[hpq]st|ipi|(?:state|county|city|shipping|total|\w*collected)?(?:tax|taxes|vat|gst|mwst|iva|tva|btw))\d?(?:amount|value|total|collected)?$/,
  ],
  [
    "maybeFee",
    /(?<!cof)fees?(?:amount|total|paid|charged|\d)?$|charges?(?:amount|total)?$|surcharge|levy|dut(?:y|ies)$|customs|deposit|donation|gratuity|^tips?(?:amount)?$|^extras?$|round(?:ing|off)|(?:handling|wrap(?:ping)?|pack(?:ag)?ing|insurance|assembly|installation)(?:amount|price|cost)?$|^(?:shipping|freight|postage|delivery)(?:amount|price|total|paid|revenue|income)*$|zuschlag|aufpreis|pfand|gebuhr|porto$|fracht|verpackung|versicherung|zusatzkosten|embala[jg]|emballage|^seguro$|^(?:additional|extra|other|misc)costs?$|trinkgeld|frais|supplement|recargo|propina|acrescimo|taxade|toeslag/,
  ],
];

/** Part of the name of a figure that may look like a charge, but is the shop's own, a payment, or a measure. */
export const NO_CHARGE =
  /cost|kost|cout|custo|price|preis|prix|preci?o|prezzo|prijs|valu|valor|wert|total|sales|revenue|income|earning|benefi|ganancia|utilidad|winst|cogs|msrp|rrp|retail|wholesale|list|net|gross|pay|paid|cash|card|change|tender|credit|due|budget|target|salary|spen[dt]|stock|inventory|avg|average|ratio|rating|score|index|factor|satisf|version|size|length|width|height|depth|volume|area|dist|^lat|^lon|^lng|temp|time|hours|days|duration|^age|(?:kg|lbs?|oz|[ck]m|m[l23])$/;

/** Taken for an order's total only in a file that has no other. */
export const VAGUE_TOTAL =
  /totalspent|paymenttotal|^net(?:to)?$|(?:net|final|payable|billed|charged)(?:amount|price|value)|endpreis|nettobetrag|valorfinal|preciofinal/;

/** Part of the name of what a marketplace or a payment service may keep, as opposed to a fee that the buyer pays. */
export const MAYBE_SELLER_FEE =
  /^(?!.*\b(?:shipping|delivery|freight|postage|handling|gift)\b).*(?:\bfees?\b|commission|payout|gebuhr)/;

/** Beside such a fee, this is what is left for the seller. */
export const PAYOUT = /^(?:total)?net(?:to)?(?:amount|total|revenue|value|betrag)?$/;

/** Part of the name of a price or total that holds the tax. */
export const HOLDS_TAX =
  /brutto|ttc|inclusive|in[ck]l?(?:uding)?(?:tax|vat|gst|btw|mwst|ust)|(?:con|com|c)iva|ivain[ck]l|ivato/;

/** Part of the name of a price or total that lacks the tax, or of a tax that always comes on top. */
export const LACKS_TAX =
  /^net|net$|net[to]|(?<!g|c)ht$|exclusive|(?:ex[ck]?l?(?:uding)?|before|pre|without|ohne|zzgl|sin|sem)(?:tax|vat|gst|btw|mwst|iva)|imponibile|salestax/;

/** In a ledger's column of types. */
export const SALE =
  /^(?:order|sale|invoice|sales receipt|bestellung|verkauf|commande|vente|pedido|venta|venda|ordine|vendita|bestelling|verkoop)$/i;
export const REFUND =
  /^(?:(?:partial |chargeback )?refund(?: receipt)?|return|credit (?:memo|note)|(?:rück)?erstattung|gutschrift|remboursement|avoir|reembolso|devolución|rimborso|terugbetaling)$/i;
export const NO_SALE =
  /\b(?:pay ?out|fees?|transfer|withdrawal|hold|reserve|adjustment|(?:shipping|postage) label|dispute|claim|estimate|quote|auszahlung|gebühr|virement|versement)\b/i;

/**
 * For each word of the usual names, what stands for it: other English spellings first, then German, French, Spanish,
 * Portuguese, Italian and Dutch. They have no accents, and a German stem has the form that it takes in compounds.
 */
export const SPELLINGS: Record<string, string> = {
  amount: "amt",
  charged: "paidbybuyer paidbycustomer buyerpaid customerpaid chargedtobuyer chargedtocustomer collected",
  description: "desc",
  discount: "disc",
  number: "no num nr",
  percent: "pct percentage",
  quantity: "qty",
  ref: "reference",
  shipping: "shippingandhandling shippinghandling postageandpackaging postageandpacking postageandhandling",
  tax: "vat gst",
};

export const TRANSLATIONS: Record<string, string> = {
  order:
    "bestell bestellung bestellungs auftrag auftrags commande cde pedido orden encomenda ordine bestel bestelling",
  invoice: "rechnung rechnungs facture factura fatura fattura factuur notafiscal",
  receipt: "bon kassenbon recu recibo scontrino ricevuta",
  transaction: "transaktion transaktions transaccion transacao transazione transactie",
  sale: "verkauf verkaufs vente venta venda vendita verkoop",
  sales: "umsatz ventes ventas vendas vendite omzet chiffreaffaires chiffredaffaires",
  purchase: "kauf achat compra acquisto aankoop",
  document: "beleg documento comprobante",
  number: "nummer numero nro n",
  id: "identifiant identificador",
  code: "codigo codice cod",
  ref: "referenz referencia riferimento referentie",
  product: "produkt produit producto produto prodotto",
  item: "artikel art articulo artigo articolo",
  line: "position positions pos zeile zeilen ligne linea linha riga regel",
  name: "nom nombre nome naam",
  title: "titel titre titulo titolo",
  description:
    "beschreibung bezeichnung designation libelle descripcion concepto descricao designacao descrizione omschrijving beschrijving",
  category: "kategorie warengruppe categorie categoria",
  group: "gruppe groep famille familia",
  quantity:
    "menge anzahl stuckzahl stueckzahl quantite qte cantidad cant quantidade qtd qtde quantita qta aantal hoeveelheid",
  units: "unidades unites uds",
  ordered: "bestellte commandee pedida ordinata besteld",
  sold: "verkaufte vendue vendida vendidas venduta verkocht",
  price: "preis prix precio preco prezzo prijs",
  unit: "einzel stuck stueck unitaire unite unitario unidad unidade stuk stuks eenheid eenheids",
  "unit price": "pu",
  amount: "betrag wert montant importe monto valor importo valore bedrag",
  total: "gesamt summe gesamtsumme totale totaal",
  subtotal: "zwischensumme soustotal subtotale imponibile subtotaal",
  net: "netto ht neto netos netas nettes nette liquido liquidas siniva semiva exclbtw ohnemwst",
  gross: "brutto ttc brut brutes bruto brutas lordo lorde coniva comiva inclbtw inklmwst",
  discount: "rabatt nachlass remise reduction descuento dto desconto sconto korting kortings",
  discounts: "rabatte remises reductions descuentos descontos sconti kortingen",
  percent: "prozent pourcentage porcentaje percentual percentagem percentuale procent",
  rate: "satz taux tasa aliquota tarief",
  shipping: "versand expedition livraison port envio frete portes spedizione verzend verzending",
  cost: "kosten frais gastos costo coste custo spese",
  tax: "steuer mwst ust mehrwertsteuer umsatzsteuer tva taxe iva impuesto impuestos imposto impostos imposta btw",
  date: "datum fecha data dt",
  "date time": "zeitpunkt",
  time: "zeit uhrzeit heure hora ora tijd",
  customer: "kunde kunden cliente klant klanten",
  buyer: "kaufer acheteur comprador acquirente koper",
  "first name": "vorname prenom voornaam",
  "last name": "nachname apellido apellidos sobrenome cognome achternaam",
  email: "mail courriel correo correoelectronico",
  address: "adresse adres",
  country: "land pays pais paese nazione",
  currency: "wahrung waehrung devise monnaie moneda divisa moeda valuta",
  status: "statut etat estado estatus situacao stato",
  payment: "zahlung zahlungs paiement pago pagamento betaal betaling betalings",
  type: "typ tipo",
  per: "pro par por je",
};

/** They may stand between two words, and mean nothing. */
export const LINKS = "de del della di du des d da do la l der van y";
