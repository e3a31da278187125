// One thread of `vectors --jobs`. It is sent units, and answers each with its product, in their order.
import { on } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { Z3Solver } from "../../solver/z3.js";
import { DiagnosticError, type Diagnostic } from "../../text/diagnostic.js";
import type { Unit } from "../../vectors/generate/plan.js";
import { Workshop, type Product } from "../../vectors/generate/workshop.js";
import { specFor } from "../common.js";
import { orderFor, type VectorsOptions } from "./vectors-order.js";

export interface Job {
  readonly mnemonics: readonly string[];
  readonly options: VectorsOptions;
}

export type Answer =
  { readonly product: Product } | { readonly diagnostics: readonly Diagnostic[] };

export async function serveUnits(): Promise<void> {
  if (!parentPort) return;
  const { mnemonics, options } = workerData as Job;
  const silence = { out() {}, err() {}, isInteractive: false };
  let workshop: Workshop | undefined;
  for await (const [unit] of on(parentPort, "message") as AsyncIterable<[Unit]>) {
    try {
      workshop ??= new Workshop(
        await orderFor(specFor(options, silence), mnemonics, options, new Z3Solver()),
      );
      const product = await workshop.make(unit);
      const handedOver = product.texts.map(({ buffer }) => buffer);
      parentPort.postMessage({ product } satisfies Answer, handedOver);
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError)) throw thrown;
      parentPort.postMessage({ diagnostics: thrown.diagnostics } satisfies Answer);
    }
  }
}
