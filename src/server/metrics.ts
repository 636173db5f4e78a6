import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";

export interface Metrics {
  readonly registry: Registry;
  readonly requests: Histogram<"route" | "status">;
  readonly errors: Counter<"code">;
}

type Reading = readonly [name: string, help: string, read: () => number];

export function createMetrics(readings: readonly Reading[]): Metrics {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  for (const [name, help, read] of readings) {
    const gauge: Gauge = new Gauge({ name, help, registers, collect: () => gauge.set(read()) });
  }
  return {
    registry,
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
