// Loaded into a measured server. It does nothing until the benchmark asks.
import { writeFile } from "node:fs/promises";
import { Session } from "node:inspector/promises";
import { peakMegabytes } from "./peak-memory.js";

const inspector = new Session();

const answers = {
  usage() {
    const { userCPUTime, systemCPUTime } = process.resourceUsage();
    return {
      peakMegabytes: peakMegabytes(),
      megabytes: process.memoryUsage.rss() / 1e6,
      cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    };
  },
  async startProfile() {
    inspector.connect();
    await inspector.post("Profiler.enable");
    await inspector.post("Profiler.start");
  },
  async saveProfile(file) {
    const { profile } = await inspector.post("Profiler.stop");
    inspector.disconnect();
    await writeFile(file, JSON.stringify(profile));
  },
};

process.on("message", async ({ question, argument }) => {
  process.send({ answer: await answers[question](argument) });
});
// A benchmark that is killed leaves no server behind.
process.on("disconnect", () => process.exit(1));
process.channel.unref();
