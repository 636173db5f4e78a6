/**
 * For each word of the usual names, what stands for it: other English spellings first, then German, French, Spanish,
 * Portuguese, Italian and Dutch. They have no accents, and a German stem has the form that it takes in compounds.
 */
export const SPELLINGS: Record<string, string> = {
  amount: "amt",
  description: "desc",
  discount: "disc",
  number: "no num nr",
  percent: "pct percentage",
  quantity: "qty",
  ref: "reference",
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
  document: "beleg documento",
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
  units: "unidades unites",
  ordered: "bestellte commandee pedida ordinata besteld",
  sold: "verkaufte vendue vendida vendidas venduta verkocht",
  price: "preis prix precio preco prezzo prijs",
  unit: "einzel stuck stueck unitaire unite unitario unidad unidade stuk stuks eenheid eenheids",
  "unit price": "pu",
  amount: "betrag wert montant importe monto valor importo valore bedrag",
  total: "gesamt summe gesamtsumme totale totaal",
  subtotal: "zwischensumme soustotal subtotale imponibile subtotaal",
  net: "netto ht neto liquido siniva semiva exclbtw",
  gross: "brutto ttc brut bruto lordo coniva comiva inclbtw",
  discount: "rabatt nachlass remise reduction descuento dto desconto sconto korting kortings",
  percent: "prozent pourcentage porcentaje percentual percentagem percentuale procent",
  rate: "satz taux tasa aliquota tarief",
  shipping: "versand expedition livraison port envio frete portes spedizione verzend verzending",
  cost: "kosten frais gastos costo coste custo spese",
  tax: "steuer mwst ust mehrwertsteuer umsatzsteuer tva taxe iva impuesto impuestos imposto impostos imposta btw",
  date: "datum fecha data dt",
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
  per: "pro par por je",
};

/** They may stand between two words, and mean nothing. */
export const LINKS = "de del della di du des d da do la l der van";
