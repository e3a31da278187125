// One thread of `vectors --jobs`. It is sent units, one at a time, and answers each with its product.
import { parentPort, workerData } from "node:worker_threads";
import { Z3Solver } from "../../solver/z3.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import type { Unit } from "../../vectors/generate/plan.js";
import { Workshop } from "../../vectors/generate/workshop.js";
import { specFor } from "../common.js";
import type { Answer, Job } from "./vectors-jobs.js";
import { orderFor } from "./vectors-order.js";

const { mnemonics, options } = workerData as Job;
const silence = { out() {}, err() {}, isInteractive: false };
const workshop = orderFor(specFor(options, silence), mnemonics, options, new Z3Solver()).then(
  (order) => new Workshop(order),
);

async function answer(unit: Unit): Promise<void> {
  try {
    const product = await (await workshop).make(unit);
    // Bytes change hands without a copy, and leave the main thread nothing to encode.
    const texts = product.texts.map((text) =>
      typeof text === "string" ? new TextEncoder().encode(text) : text,
    );
    const buffers = texts
      .map(({ buffer }) => buffer)
      .filter((buffer) => buffer instanceof ArrayBuffer);
    parentPort?.postMessage({ product: { ...product, texts } } satisfies Answer, buffers);
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    parentPort?.postMessage({ diagnostics: thrown.diagnostics } satisfies Answer);
  }
}

parentPort?.on("message", (unit: Unit) => void answer(unit));
