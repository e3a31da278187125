import { writeSync } from "node:fs";
import { codeOf, pause } from "../node/files.js";

/** Where a command's output goes. Tests supply their own. */
export interface Terminal {
  out(content: string | Uint8Array): void;
  err(content: string | Uint8Array): void;
  /** Whether standard error is a terminal, where colour and progress may be shown. */
  readonly isInteractive: boolean;
}

/** Writes at once, so that a long run neither piles its output up nor misses a closed pipe. */
function writerTo(descriptor: number): Terminal["out"] {
  return (content) => {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    for (let done = 0; done < bytes.length;) {
      try {
        done += writeSync(descriptor, bytes, done);
      } catch (thrown) {
        const code = codeOf(thrown);
        if (code === "EAGAIN") pause();
        else if (code === "EPIPE") process.exit(0);
        else {
          if (descriptor === 1)
            writeSync(
              2,
              `error[unreadable-file]: cannot write the output: ${code ?? "unknown cause"}\n`,
            );
          process.exit(2);
        }
      }
    }
  };
}

export function processTerminal(): Terminal {
  return {
    out: writerTo(1),
    err: writerTo(2),
    get isInteractive() {
      return process.stderr.isTTY;
    },
  };
}
