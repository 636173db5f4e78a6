// Loaded into a measured script, which then reports its peak memory on a pipe of its own as it exits.
import { writeSync } from "node:fs";
import { peakMegabytes } from "./peak-memory.js";

process.on("exit", () => writeSync(3, String(peakMegabytes())));
