// Where the bundle starts. A thread runs it too, since it loads far sooner than its modules.
import { main } from "./main.js";
import { processTerminal } from "./terminal.js";

if (process.env.MSB0_THREAD === "vectors")
  void import("./commands/vectors-worker.js").then(({ serveChunks }) => serveChunks());
else if (process.env.MSB0_THREAD === "verify")
  void import("./commands/verify-jobs.js").then(({ servePart }) => servePart());
else if (process.env.MSB0_THREAD === "compare")
  void import("./commands/play-compare.js").then(({ serveComparison }) => serveComparison());
else void main(process.argv.slice(2), processTerminal()).then((code) => (process.exitCode = code));
