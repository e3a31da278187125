// The shell commands that replay a counterexample.
import { wordsAsData } from "../../asm/words.js";
import { startOf } from "../../machine/machine.js";
import { settingsOf } from "../../run/state.js";
import { wordBytes } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import type { Pair, SideName } from "../../text/pair.js";
import type { Counterexample, Evaluation, VectorJson } from "../result.js";

/** How a command line reaches one side. */
export interface Loading {
  readonly spec: Spec;
  /** Shell text that must run first, ending in `&&`. */
  readonly before?: string;
  /** The arguments that load it, already quoted. */
  readonly flags: readonly string[];
  /** The argument for one of its files, already quoted, with `suffix` after the name. */
  fileOf(name: string, suffix: string): string;
}

export function quoted(word: string): string {
  return /^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

const settings = (values: Readonly<Record<string, string>>): string[] =>
  Object.entries(values).flatMap(([key, value]) => ["--set", quoted(`${key}=${value}`)]);

function runOf(vector: VectorJson, spec: Spec): string[] {
  const { asm, code = [], initial, final, faults, elements } = vector;
  // Only a vector can make an address fault.
  if (faults) return ["echo", quoted(JSON.stringify(vector)), "|", "msb0", "verify", "-"];
  const text =
    asm?.join("; ") ??
    wordsAsData(
      spec,
      code.map((word) => Number.parseInt(word, 16)),
    );
  const start = BigInt(typeof initial.pc === "string" ? initial.pc : startOf(spec));
  const distance = typeof final.pc === "string" && !vector.trap ? BigInt(final.pc) - start : -1n;
  const mayLoop = distance >= 0n && distance < wordBytes(spec) * Math.max(code.length, 1);
  return [
    "msb0",
    "run",
    "-e",
    quoted(text),
    ...settings(settingsOf(initial)),
    ...(elements === undefined ? [] : ["--max-elements", String(elements)]),
    ...(mayLoop && vector.steps === 1 ? ["--max-steps", "1"] : []),
  ];
}

function evalOf({ source, line, inputs, as }: Evaluation, loading: Loading): string[] {
  const file = loading.fileOf(source, line === undefined ? "" : `:${line}`);
  return [
    "msb0",
    "eval",
    file,
    ...(as === undefined ? [] : ["--as", quoted(as)]),
    ...settings(inputs),
  ];
}

export function replayCommand(
  counterexample: Counterexample,
  side: SideName,
  loadings: Pair<Loading>,
): string {
  const loading = loadings[side];
  const words =
    "vectors" in counterexample
      ? runOf(counterexample.vectors[side], loading.spec)
      : evalOf(counterexample.evaluations[side], loading);
  return [loading.before ?? [], words, loading.flags].flat().join(" ");
}
