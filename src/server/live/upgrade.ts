import { IncomingMessage } from "node:http";

/**
 * Once anything listens for upgrades, Node hands it every request with an Upgrade header, and parses no body. But
 * Java's HTTP client, for one, offers h2c with ordinary requests. With this class, those stay ordinary.
 */
export class RequestOrSocket extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    if (!this.offersUpgrade) return false;
    if (this.method === "CONNECT") return true;
    return this.headers.upgrade?.toLowerCase() === "websocket" && /^\/graphql(\?|$)/.test(this.url ?? "");
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}
