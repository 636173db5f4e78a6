import { expect, it } from "@jest/globals";
import { aShop, csv } from "./shop.js";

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
