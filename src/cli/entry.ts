// Where the bundle starts. A thread of `vectors --jobs` runs it too, since it loads far sooner than its modules.
import { main } from "./main.js";
import { processTerminal } from "./terminal.js";

if (process.env.MSB0_THREAD === "vectors")
  void import("./commands/vectors-worker.js").then(({ serveChunks }) => serveChunks());
else void main(process.argv.slice(2), processTerminal()).then((code) => (process.exitCode = code));
