import { customerStatus, type orderStatus } from "../../db/tables.js";
import { BadValue } from "../refusal.js";

export type OrderStatus = (typeof orderStatus.enumValues)[number];

/**
 * The first rule that finds a word in the text decides, so "Shipped - Returned to Seller" is cancelled and "Not
 * shipped" is open. A word is matched by its start. English comes first, then the other six languages.
 */
const RULES = (
  [
    ["CANCELLED", "^cancell?ed"],
    ["PAID", "partiallyrefund partialrefund partiallyreturn"],
    [
      "OPEN",
      `not un(?:paid|ship|fulfil|confirm|deliver) incomplete prepar awaiting waiting pending partial to(?:ship|pay|invoice|beship) readyto readyfor
       nicht teilweise non enattente no(?:pag|env) nao pendiente pendente aguardando inattesa niet wacht`,
    ],
    [
      "CANCELLED",
      `cancel void refund return expired fail reject declin fraud delet chargeback abandon unavailable
       storn erstatt ruckerstatt retour abgebrochen fehlgeschlagen annul rembours echou anulad reembols devuelt
       devolvid estorn fallid rimbors reso$ fallit geannuleerd terugbetaald mislukt`,
    ],
    [
      "SHIPPED",
      `shipped shipping dispatched despatched fulfilled delivered complete resolved done closed finished intransit
       outfordelivery pickedup collected versandt versendet verschickt geliefert zugestellt abgeschlossen erledigt
       expedie livre termine envoye enviad entregad entregue completad concluid finalizad spedit consegnat completat
       evas verzonden geleverd afgeleverd bezorgd afgerond voltooid`,
    ],
    ["PAID", "paid settled captured success paymentreceived bezahlt paye regle pagad pago pagat betaald"],
    [
      "OPEN",
      `open new draft due overdue authori[sz]ed confirmed process inprocess inprogress onhold hold disputed placed
       ordered created received accepted approved submitted invoiced sent sale quot locked posted backorder packed
       paymentreview cod$ exchange offen neu inbearbeitung bestatigt ausstehend ouvert nouv encours confirm valid
       abiert nuev enproceso procesando abert nov emandamento aprovad apert nuov inlavorazione inelaborazione
       confermat nieuw inbehandeling bevestigd`,
    ],
  ] as const
).map(([status, words]) => {
  // Spaces may stand anywhere in a phrase, or nowhere.
  const phrases = words.split(/\s+/).map((word) => word.replace(/(?<=[a-z])(?=[a-z(])/g, " ?"));
  return [status, new RegExp(`\\b(?:${phrases.join("|")})`)] as const;
});

const REMEMBERED = 1000;
const remembered = new Map<string, OrderStatus | undefined>();

export function statusOf(text: string): OrderStatus | undefined {
  if (remembered.has(text)) return remembered.get(text);
  const words = text
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{M}/gu, "")
    .replace(/[^a-z]+/g, " ")
    .trim();
  const status = RULES.find(([, pattern]) => pattern.test(words))?.[0];
  if (remembered.size < REMEMBERED) remembered.set(text, status);
  return status;
}

export function readOrderStatus(text: string): string {
  const status = statusOf(text);
  if (status) return status;
  throw new BadValue(
    "is not a status like open, paid, shipped or cancelled. To leave the column unread, pass --map status=",
  );
}

/** Some shops keep payment, fulfillment and cancellation in three columns. The furthest step wins. */
export function furthestStatus(
  status: string | null,
  fulfillment: string | null,
  cancelled: boolean,
): string | null {
  const fulfilled = fulfillment === null ? undefined : statusOf(fulfillment);
  if (cancelled || status === "CANCELLED" || fulfilled === "CANCELLED") return "CANCELLED";
  return fulfilled === "SHIPPED" ? "SHIPPED" : status;
}

export function readCustomerStatus(text: string): string {
  if (customerStatus.enumValues.some((status) => status === text)) return text;
  throw new BadValue(`is not ${customerStatus.enumValues.join(" or ")}`);
}
