import { setFlagsFromString } from "node:v8";

/** V8's defaults suit a program whose objects live long. A server's die with their request. */
export function tuneHeap(): void {
  // Rows in flight survive a quick collection, after which V8 would make all later ones where only a full one frees them.
  setFlagsFromString("--no-allocation-site-pretenuring");
  // Otherwise the heap grows to four times what is alive between full collections.
  setFlagsFromString("--heap-growing-percent=50");
  // V8 would keep the code of documents that our own cache has dropped, and memory would climb with each new one.
  setFlagsFromString("--no-compilation-cache");
}
