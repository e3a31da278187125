import { writeSync } from "node:fs";
import { causeOf, codeOf, pause } from "../node/files.js";

/** Where a command's output goes. Tests supply their own. */
export interface Terminal {
  out(content: string | Uint8Array): void;
  err(content: string | Uint8Array): void;
  /** Whether standard error is a terminal, where colour and progress may be shown. */
  readonly isInteractive: boolean;
}

/** Writes at once, so that a long run neither piles its output up nor misses a closed pipe. */
function writerTo(descriptor: number, isWholePoint: boolean): Terminal["out"] {
  let isClosed = false;
  return (content) => {
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    for (let done = 0; done < bytes.length && !isClosed;) {
      try {
        done += writeSync(descriptor, bytes, done);
      } catch (thrown) {
        const code = codeOf(thrown);
        if (code === "EAGAIN") pause();
        else if (code === "EPIPE" && isWholePoint) process.exit(0);
        else if (code === "EPIPE") isClosed = true;
        else {
          const cause = causeOf(code ?? "the cause is unknown");
          if (descriptor === 1)
            writerTo(2, false)(`error[unwritable-file]: cannot write the output: ${cause}\n`);
          process.exit(2);
        }
      }
    }
  };
}

const MOST_HELD = 2 ** 16;

/** Gives `action` a terminal that joins short texts, for a trace has more lines than are worth a write each. */
export function withBuffer<Result>(
  terminal: Terminal,
  action: (buffered: Terminal) => Result,
): Result {
  let held = { stream: "out" as "out" | "err", text: "" };
  const flush = (): void => {
    const { stream, text } = held;
    held = { stream, text: "" };
    if (text !== "") terminal[stream](text);
  };
  const writerOn =
    (stream: "out" | "err"): Terminal["out"] =>
    (content) => {
      if (stream !== held.stream || typeof content !== "string" || held.text.length > MOST_HELD)
        flush();
      held.stream = stream;
      if (typeof content === "string") held.text += content;
      else terminal[stream](content);
    };
  try {
    return action({
      out: writerOn("out"),
      err: writerOn("err"),
      get isInteractive() {
        return terminal.isInteractive;
      },
    });
  } finally {
    flush();
  }
}

/** The exit status of each of these is a verdict, which `| head` must not turn into success. */
const JUDGES = new Set(["check", "verify", "diff", "fmt"]);

/** Once a reader has gone, a command ends only if it was running for that reader's sake. */
export function processTerminal(argv: readonly string[] = process.argv.slice(2)): Terminal {
  const isJudging = JUDGES.has(argv[0] ?? "") && !argv.includes("--watch");
  const isTracing = argv.some((word) => word.startsWith("--trace"));
  return {
    out: writerTo(1, !isJudging),
    err: writerTo(2, isTracing),
    get isInteractive() {
      return process.stderr.isTTY;
    },
  };
}
