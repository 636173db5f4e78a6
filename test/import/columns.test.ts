import { describe, expect, it } from "@jest/globals";
import { aShop, csv } from "./shop.js";

describe("the layouts of well-known files", () => {
  it.each([
    "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country",
    "Invoice,StockCode,Description,Quantity,InvoiceDate,Price,Customer ID,Country",
    "ORDER #,product_code,DESCRIPTION,Qty.,order-date,Unit Price (GBP),Customer No.,country",
  ])("reads a retail ledger headed %s", async (header) => {
    const shop = await aShop(
      csv(
        header,
        "900,7A,BLUE JUG ,6,2011-01-04 08:26:00,2.55,20001.0,Norway",
        "C901,7A,,-1,2011-01-05 10:00:00,0.001,,Norway",
      ),
    );

    expect(await shop.lines("number, sku, p.name, description, amount, handle, country")).toEqual([
      ["900", "7A", "BLUE JUG", "BLUE JUG", "15.30", "20001", "Norway"],
      ["C901", "7A", "BLUE JUG", null, "-0.001", null, null],
    ]);
  });

  it("derives prices from the line totals of a Superstore file", async () => {
    const shop = await aShop(
      csv(
        "Row ID,Order ID,Order Date,Ship Date,Customer ID,Customer Name,Product ID,Category,Sub-Category,Product Name,Sales,Quantity,Profit",
        "1,US-1,3/4/2017,3/14/2017,HG-1,Harbour Gifts,FUR-1,Furniture,Stools,Oak stool,100,3,9.5",
        "2,US-1,3/4/2017,3/5/2017,HG-1,Harbour Gifts,FUR-2,Furniture,Desks,Pine desk,80.5,2,4",
      ),
    );

    expect(
      await shop.lines(
        "placed_at::date, shipped_at::date, c.name, p.name, category, unit_price, own_amount, total",
      ),
    ).toEqual([
      ["2017-03-04", "2017-03-14", "Harbour Gifts", "Oak stool", "Furniture", "33.333333", "100", "180.50"],
      ["2017-03-04", "2017-03-05", "Harbour Gifts", "Pine desk", "Furniture", "40.25", null, "180.50"],
    ]);
  });

  it("keeps both the price and the total of a sales sample, and numbers lines in file order", async () => {
    const shop = await aShop(
      csv(
        "ORDERNUMBER,QUANTITYORDERED,PRICEEACH,ORDERLINENUMBER,SALES,ORDERDATE,STATUS,PRODUCTLINE,PRODUCTCODE,CUSTOMERNAME",
        "501,30,100,9,3500.5,2/24/2003 0:00,Shipped,Boats,B_1,Quayside Models",
        "502,2,50,1,100,5/7/2003 0:00,In Process,Boats,B_1,Quayside Models",
        "501,1,20,4,20,2/24/2003 0:00,Shipped,Kites,K_1,Quayside Models",
      ),
    );

    expect(await shop.lines("number, line_number, o.status, category, unit_price, amount, handle")).toEqual([
      ["501", "1", "SHIPPED", "Boats", "100", "3500.5", "Quayside Models"],
      ["501", "2", "SHIPPED", "Kites", "20", "20", "Quayside Models"],
      ["502", "1", "OPEN", "Boats", "50", "100", "Quayside Models"],
    ]);
  });

  it("reads Shopify's export, with its blank order fields and lines that have no SKU", async () => {
    const shop = await aShop(
      csv(
        "Name,Email,Financial Status,Fulfillment Status,Currency,Total,Created at,Lineitem quantity,Lineitem name,Lineitem price,Lineitem sku,Billing Name,Cancelled at,Id",
        "#1001,buy@harbour.example,paid,fulfilled,CAD,27.00,2024-03-05 09:30:00 -0500,2,Mug,12.00,MUG,Harbour Gifts,,5.5E+12",
        "#1001,buy@harbour.example,,,,,2024-03-05 09:30:00 -0500,1,Gift wrap,3.00,,,,",
        "#1002,,paid,unfulfilled,CAD,12.00,2024-03-06 09:30:00 -0500,1,Mug,12.00,MUG,,,2",
        "#1003,,paid,unfulfilled,CAD,12.00,2024-03-06 09:30:00 -0500,1,Mug,12.00,MUG,,2024-03-07 08:00:00 -0500,3",
      ),
    );

    expect(await shop.lines("number, o.status, currency, placed_at, sku, amount, handle, c.name")).toEqual([
      [
        "#1001",
        "SHIPPED",
        "CAD",
        "2024-03-05 14:30:00+00",
        "MUG",
        "24",
        "buy@harbour.example",
        "Harbour Gifts",
      ],
      [
        "#1001",
        "SHIPPED",
        "CAD",
        "2024-03-05 14:30:00+00",
        "Gift wrap",
        "3",
        "buy@harbour.example",
        "Harbour Gifts",
      ],
      ["#1002", "PAID", "CAD", "2024-03-06 14:30:00+00", "MUG", "12", null, null],
      ["#1003", "CANCELLED", "CAD", "2024-03-06 14:30:00+00", "MUG", "12", null, null],
    ]);
  });
});

it.each([
  [
    "Bestellnummer;Bestelldatum;Kundennummer;Artikelnummer;Bezeichnung;Menge;Einzelpreis netto;Rabatt %;MwSt-Satz;Gesamt brutto;Status",
    "Versendet",
  ],
  [
    "Rechnungs-Nr.;Rechnungsdatum;Kunde;Art.-Nr.;Beschreibung;Anzahl;Stückpreis;Rabatt;Steuersatz;Gesamtbetrag;Status",
    "abgeschlossen",
  ],
  [
    "N° de commande;Date de commande;Client;Référence;Désignation;Qté;Prix unitaire HT;Remise (%);Taux TVA;Total TTC;Statut",
    "Expédiée",
  ],
  ["Nº Pedido;Fecha;Cliente;Código;Descripción;Uds.;Precio;% Dto.;IVA %;Total con IVA;Estado", "Enviado"],
  [
    "Número do pedido;Data do pedido;Cliente;Código do produto;Descrição;Qtde;Valor Unitário;Desconto;IVA (%);Valor Total;Situação",
    "Entregue",
  ],
  [
    "Numero ordine;Data ordine;Cliente;Codice articolo;Descrizione;Q.tà;Prezzo unitario;Sconto %;Aliquota IVA;Totale;Stato",
    "Spedito",
  ],
  [
    "Ordernummer;Orderdatum;Klantnaam;Artikelcode;Omschrijving;Aantal;Prijs per stuk;Korting;BTW-tarief;Totaal incl. BTW;Status",
    "Verzonden",
  ],
])("reads %s", async (header, status) => {
  const rows = [
    "1;15.03.2024;K7;MUG;Tasse;2;10,00;10;20;21,60",
    "1;15.03.2024;K7;TEA;Thé;1;1.005,00;0;10;1.105,50",
  ];
  const shop = await aShop();

  expect((await shop.import(csv(header, ...rows.map((row) => `${row};${status}`)))).warnings).toEqual([]);
  expect(
    await shop.lines("number, placed_at::date, o.status, handle, sku, description, trim_scale(amount)"),
  ).toEqual([
    ["1", "2024-03-15", "SHIPPED", "K7", "MUG", "Tasse", "18"],
    ["1", "2024-03-15", "SHIPPED", "K7", "TEA", "Thé", "1005"],
  ]);
  expect(await shop.money()).toMatchObject({ total: 1023, tax: 104.1, grandTotal: 1127.1 });
});
