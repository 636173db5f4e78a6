import type { orderStatus } from "../../db/tables.js";
import { listed } from "../columns/fields.js";

export type OrderStatus = (typeof orderStatus.enumValues)[number];

/** From the first step to the furthest. */
export const STATUSES: readonly OrderStatus[] = ["OPEN", "PAID", "SHIPPED", "CANCELLED"];

/** Whole phrases: English, then German, French, Spanish, Portuguese, Italian and Dutch, in any gender and number. */
const PHRASES = phrasesOf({
  OPEN: `open, new, draft, due, overdue, active, authorized, authorised, confirmed, processing, processed, in process,
    in progress, on hold, hold, disputed, placed, ordered, created, received, accepted, approved, submitted, invoiced,
    billed, sent, quote, backorder, backordered, packed, picked, picking, packing, partial, review, in review, scheduled,
    unpaid, unshipped, unfulfilled, unconfirmed, undelivered, incomplete, preorder, label created, label printed,
    manual verification required, checkout draft, processing in progress, on backorder, holded, cod, exchange,
    sale, sales order, quotation, quotation sent, locked, posted, booked, entered, released, customer notified, in production, ready, on time, late, early, delayed,
    out of stock, duplicate, customer request,
    offen, neu, in bearbeitung, bestatigt, ausstehend, unbezahlt, ouvert, nouveau, nouvelle, en cours, confirme, valide,
    impaye, abierto, nuevo, en proceso, procesando, confirmado, recibido, aprobado, empaquetado, aberto, novo,
    em andamento, processando, aprovado, recebido, faturado, embalado, aperto, nuovo, in lavorazione, in elaborazione,
    confermato, nieuw, in behandeling, bevestigd`,
  PAID: `paid, paid in full, settled, captured, success, successful, succeeded, partially refunded,
    partial refund, partially returned, remote payment accepted, prepaid, bezahlt, paye, regle, pagado, pago, pagato, betaald`,
  SHIPPED: `shipped, shipping, dispatched, despatched, fulfilled, delivered, complete, completed, resolved, done, closed,
    finished, in transit, out for delivery, picked up, collected, lost in transit, damaged, late delivery,
    advance shipping, shipping on time, shipped late, shipped early, shipped on time, delivered late,
    delivered on time, ausgeliefert, versandt, versendet, verschickt, geliefert,
    zugestellt, abgeschlossen, erledigt, expedie, livre, termine, envoye, en cours de livraison, enviado, entregado,
    en camino, completado, finalizado, entregue, a caminho, concluido, spedito, consegnato, completato, evaso, verzonden,
    geleverd, afgeleverd, bezorgd, afgerond, voltooid`,
  CANCELLED: `cancelled, canceled, cancel, void, voided, refunded, refund, returned, returning, return,
    restocked, expired, failed, rejected, declined, fraud, suspected fraud, deleted, chargeback, abandoned, unavailable,
    shipping canceled, storniert, storno, erstattet, ruckerstattet, retourniert, retoure, abgebrochen, fehlgeschlagen,
    abgelehnt, annule, rembourse, retourne, echoue, refuse, cancelado, anulado, reembolsado, devuelto, fallido, rechazado,
    devolvido, estornado, recusado, annullato, rimborsato, reso, fallito, rifiutato, geannuleerd, terugbetaald, mislukt`,
});

/** Of a payment, these say that it came. */
const PAYMENT_CAME = phrasesOf({
  PAID: `received, accepted, approved, confirmed, processed, cleared, complete, completed, done, erhalten, eingegangen,
    abgeschlossen, recu, accepte, recibido, aprobado, acreditado, confirmado, completado, recebido, aprovado, ricevuto,
    ontvangen`,
});

/** Words that add nothing: what has the status, and by whom or how it came about. */
const SUBJECT = /^(?:wc|fully|komplett|vollstandig|order|commande|bestellung|pedido|ordine) /;
const AGENT = / (?:by|via|with|due to|to|from|per|mit|vom|par|por|pelo|dal) .*| successfully$/;
const PAYMENT = /^(?:payment|zahlung|paiement|pago|pagamento|betaling) /;
/** A step that is still to come, as in "awaiting shipment". A refund that is says nothing of the order's own status. */
const NOT_YET =
  /^(?!.*(?:cancel|refund|return|storn|annul|rembo|reembol|devol|rimbor))(?:(?:not|awaiting|waiting|pending|preparing|partially|partly|ready|to|nicht|teilweise|warten|non|en attente|en cours de|en preparation|no|pendiente|listo para|por|nao|pendente|aguardando|pronto para|in attesa|da|niet|wacht)(?: .*)?|.* (?:pending|ausstehend|pendiente|pendente))$/;
const PARTS = /\s[-–&/]\s|[,;:/()]|\s(?:and|und|et)\s/;
const LONGEST = 100;

/** In lower case, without accents or punctuation. */
export function phraseOf(text: string): string {
  const words = text
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "");
  return words.replace(/[^\p{L}\d]+/gu, " ").trim() || text;
}

/** A phrase without its spaces, its ending, or a count in it. */
function keyOf(phrase: string): string {
  return phrase.replace(/ \d+ | /g, "").replace(/(?<=.{3})[aeo]+s?$/, "");
}

export function phrasesOf(
  lists: Partial<Record<OrderStatus, string>>,
): (text: string) => OrderStatus | undefined {
  const entries = STATUSES.flatMap((status) =>
    listed(lists[status] ?? "").map((phrase) => [keyOf(phrase), status] as const),
  );
  const known = new Map(entries);
  return (phrase) => known.get(keyOf(phrase));
}

/** Undefined unless the whole text is known, or each of its parts is, as in "Shipped - Returned to Seller". */
export function statusOf(text: string, isOfPayment = false): OrderStatus | undefined {
  if (text.length > LONGEST) return undefined;
  const whole = phraseOf(text).replace(SUBJECT, "");
  const phrase = whole.replace(PAYMENT, "");
  const ofPayment = isOfPayment || phrase !== whole;
  const known = (words: string): OrderStatus | undefined =>
    (ofPayment ? PAYMENT_CAME(words) : undefined) ?? PHRASES(words);
  const parts = text.split(PARTS).filter((part) => part.trim());
  if (known(phrase) || parts.length < 2)
    return known(phrase) ?? (NOT_YET.test(phrase) ? "OPEN" : known(phrase.replace(AGENT, "")));
  // In "Refund: pending" or "Return - rejected", the second part undoes the first.
  if (/^(?:cancel|refund|return|storno|retoure)\b/.test(phrase)) return undefined;
  const statuses = parts.map((part) => statusOf(part, ofPayment));
  return statuses.includes(undefined) ? undefined : furthest(statuses);
}

export function furthest(statuses: readonly (string | null | undefined)[]): OrderStatus | undefined {
  return STATUSES.findLast((status) => statuses.includes(status));
}
