import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { scans } from "../api/connections.js";
import type { Databases } from "../db/replicas.js";
import type { Quota } from "./callers.js";

export interface Metrics {
  readonly registry: Registry;
  /** In Prometheus' format. */
  readonly text: () => Promise<string>;
  readonly requests: Histogram<"route" | "status">;
  readonly errors: Counter<"code">;
}

type Watched = { readonly databases: Databases } & Readonly<
  Record<"requestQuota" | "subscriptionQuota" | "exportQuota" | "memoryQuota", Quota>
>;

export function createMetrics({
  databases,
  requestQuota,
  subscriptionQuota,
  exportQuota,
  memoryQuota,
}: Watched): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  registry.registerMetric(scans);
  for (const [name, help, read] of [
    ["pagebound_pending_requests", "GraphQL requests that are running or waiting.", () => requestQuota.used],
    ["pagebound_subscriptions", "Open subscriptions.", () => subscriptionQuota.used],
    ["pagebound_exports", "Exports and uploads in progress.", () => exportQuota.used],
    ["pagebound_held_bytes", "Bytes held for large requests and replies.", () => memoryQuota.used],
    ["pagebound_replicas_up", "Replicas in use.", () => databases.replicasUp],
  ] as const) {
    // Workers each have their own requests, but the same replicas.
    const aggregator = name === "pagebound_replicas_up" ? "min" : "sum";
    const gauge: Gauge = new Gauge({ name, help, aggregator, registers, collect: () => gauge.set(read()) });
  }
  const lag: Gauge<"replica"> = new Gauge({
    name: "pagebound_replica_lag_seconds",
    help: "How far each replica is behind the primary.",
    labelNames: ["replica"],
    aggregator: "max",
    registers,
    collect() {
      lag.reset();
      databases.replicas.forEach(
        ({ lagMs }, replica) => lagMs !== undefined && lag.set({ replica }, lagMs / 1000),
      );
    },
  });
  return {
    registry,
    text: () => registry.metrics(),
    requests: new Histogram({
      name: "pagebound_http_request_duration_seconds",
      help: "Time to answer a request.",
      labelNames: ["route", "status"],
      buckets: [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10],
      registers,
    }),
    errors: new Counter({
      name: "pagebound_graphql_errors_total",
      help: "Errors in GraphQL replies.",
      labelNames: ["code"],
      registers,
    }),
  };
}
