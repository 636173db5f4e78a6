import { Counter } from "prom-client";

/** It belongs to the process, as the connections do. A server adds it to its own metrics. */
export const scans = new Counter({
  name: "pagebound_scans_total",
  help: "Counts and page jumps that scanned although they should have used marks.",
  labelNames: ["connection", "reason"],
  registers: [],
});

export function onScan({ connection, reason }: { connection: string; reason: string }): void {
  scans.inc({ connection, reason });
}
