// The threads of `verify --jobs`. Each reads the files for itself, and takes its own shard.
import { once } from "node:events";
import { join } from "node:path";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { ROOT } from "../../node/package.js";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import { verifyPart, type Findings, type Part } from "./verify-part.js";

type Answer = { readonly warnings: readonly Diagnostic[] } & (
  { readonly findings: Findings } | { readonly diagnostics: readonly Diagnostic[] }
);

export class VerifyThread {
  readonly #worker: Worker;
  readonly #answer: Promise<unknown[]>;

  constructor(part: Part) {
    const env = { ...process.env, MSB0_THREAD: "verify" };
    this.#worker = new Worker(join(ROOT, "bin/msb0.js"), { workerData: part, env });
    this.#answer = once(this.#worker, "message");
    // If the first thread fails, no one asks how this one did.
    this.#answer.catch(() => {});
  }

  async findings(onWarning: (warning: Diagnostic) => void): Promise<Findings> {
    const [answer] = (await this.#answer) as [Answer];
    answer.warnings.forEach(onWarning);
    if ("diagnostics" in answer) throw new DiagnosticError(answer.diagnostics);
    return answer.findings;
  }

  async close(): Promise<void> {
    await this.#worker.terminate();
  }
}

export function servePart(): void {
  const silence = { out() {}, err() {}, isInteractive: false };
  const warnings: Diagnostic[] = [];
  const listeners = {
    onWarning: (warning: Diagnostic) => void warnings.push(warning),
    onRead() {},
  };
  try {
    parentPort?.postMessage({
      findings: verifyPart(workerData as Part, silence, listeners),
      warnings,
    } satisfies Answer);
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    parentPort?.postMessage({ diagnostics: thrown.diagnostics, warnings } satisfies Answer);
  }
}

/** The findings of all the parts, with their failures in the order of the files. */
export function joined(parts: readonly Findings[]): Findings {
  return {
    offered: parts[0]?.offered ?? 0,
    total: parts.reduce((sum, { total }) => sum + total, 0),
    passedOver: parts.reduce((sum, { passedOver }) => sum + passedOver, 0),
    failures: parts
      .flatMap(({ failures }) => failures)
      .toSorted(({ order: a }, { order: b }) => a[0] - b[0] || a[1] - b[1]),
  };
}
