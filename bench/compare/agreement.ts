import type { Recorded } from "./entrant.js";

/** All must have returned the reference's rows, and the floor its ids and cursors too. */
export function checkAgreement(reference: Recorded, others: readonly Recorded[]): void {
  for (const other of others) {
    if (other.recording.rows !== reference.recording.rows) {
      throw new Error(`${other.name} and ${reference.name} returned different rows.`);
    }
    if (other.name === "floor" && other.recording.json !== reference.recording.json) {
      throw new Error(`The floor no longer writes the JSON that ${reference.name} does.`);
    }
  }
}
