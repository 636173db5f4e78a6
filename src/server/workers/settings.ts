import type { Settings } from "../settings.js";

/** Set in the environment of our own workers. `cluster.isWorker` is also true under a process manager. */
export const WORKER_FLAG = "STARTED_BY_PAGEBOUND";

/** These hold for the whole server, and each worker gets a part. */
const DIVIDED = [
  "PAGEBOUND_POOL_SIZE",
  "PAGEBOUND_MAX_PENDING_REQUESTS",
  "PAGEBOUND_MAX_SUBSCRIPTIONS",
] as const;

export function checkWorkers(settings: Settings): void {
  const { PAGEBOUND_WORKERS: workers } = settings;
  const short = DIVIDED.find((name) => settings[name] < workers);
  if (short)
    throw new Error(
      `${short} is ${settings[short]}, which cannot be divided among ${workers} workers. Raise it.`,
    );
}

/** `place` counts from 0. */
export function settingsOfWorker(place: number, settings: Settings): Settings {
  const parts = DIVIDED.map(
    (name) => [name, Math.floor((settings[name] + place) / settings.PAGEBOUND_WORKERS)] as const,
  );
  return { ...settings, ...Object.fromEntries(parts) };
}
