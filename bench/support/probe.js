// Loaded into a measured server. It does nothing until the benchmark asks.
import { peakMegabytes } from "./peak-memory.js";

process.on("message", () => {
  const { userCPUTime, systemCPUTime } = process.resourceUsage();
  process.send({
    peakMegabytes: peakMegabytes(),
    megabytes: process.memoryUsage.rss() / 1e6,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
  });
});
// A benchmark that is killed leaves no server behind.
process.on("disconnect", () => process.exit(1));
process.channel.unref();
