import { assemble, type Program } from "../asm/assemble.js";
import { bytesOfWords, digitsOfWord } from "../asm/words.js";
import { MarksNeeded } from "../compile/forgetting.js";
import { isInMode, Machine } from "../machine/machine.js";
import { loadProgram, run, type RunOptions } from "../run/run.js";
import { applyState } from "../run/state.js";
import { hexWords, wordBytes } from "../spec/codec.js";
import { fetchWord } from "../step/step.js";
import type { Spec } from "../spec/model.js";
import { attempt, fail, type Diagnostic, DiagnosticError } from "../text/diagnostic.js";
import { diagnosticJson, type DiagnosticJson } from "../text/diagnostic-json.js";
import { placeOf, wholeFile, type Span } from "../text/source.js";
import { compareStates, type Mismatch } from "./compare.js";
import { requireSound } from "./soundness.js";
import { readVector, type Vector, type VectorData } from "./vector.js";

export interface Failure {
  readonly name: string;
  readonly span: Span | undefined;
  readonly asm: readonly string[] | undefined;
  readonly mismatches: readonly Mismatch[];
  /** Why it could not be read or run. */
  readonly diagnostics: readonly Diagnostic[];
  readonly rulings: readonly string[] | undefined;
  readonly choices?: readonly string[];
  /** The hash of the specs that the vector was made from. */
  readonly madeFrom?: string;
  readonly revision?: string;
}

export interface Verification {
  readonly total: number;
  readonly passed: number;
  readonly failures: readonly Failure[];
}

/** How a vector's program is run, apart from what the vector itself says. */
export type ReplayOptions = Pick<RunOptions, "observer" | "onStep" | "onWarning" | "engine">;

/** Replays vectors. One that cannot be read or run is a failure, and does not stop the rest. */
export function verifyAll(
  spec: Spec,
  vectors: Iterable<VectorData>,
  options: ReplayOptions = {},
): Verification {
  return verifyEach(vectors, (vector) => replay(spec, vector, options));
}

export function verifyEach(
  vectors: Iterable<VectorData>,
  judge: (vector: Vector) => Mismatch[],
): Verification {
  const failures: Failure[] = [];
  let total = 0;
  for (const written of vectors) {
    total++;
    const diagnostics: Diagnostic[] = [];
    const vector = attempt(diagnostics, () => readVector(written));
    const mismatches =
      (vector &&
        attempt(diagnostics, () => {
          requireSound(vector, written.data);
          return judge(vector);
        })) ??
      [];
    if (mismatches.length === 0 && diagnostics.length === 0) continue;
    const name =
      vector?.name ?? written.name ?? (written.span ? placeOf(written.span) : `vector ${total}`);
    failures.push({
      name,
      span: written.span,
      asm: vector?.asm,
      mismatches,
      diagnostics: diagnostics.map(withOwnHints),
      rulings: vector?.rulings,
      choices: vector?.choices,
      madeFrom: vector?.madeFrom,
      revision: vector?.revision,
    });
  }
  return { total, passed: total - failures.length, failures };
}

/** `verify` has no option for the limit on a run: each vector sets its own. */
function withOwnHints(diagnostic: Diagnostic): Diagnostic {
  const hints = diagnostic.hints?.map((hint) =>
    hint.replace("--max-steps", "a vector's steps key"),
  );
  return { ...diagnostic, hints };
}

/** The examples that the loaded specs give for their instructions. */
export function examplesOf(spec: Spec): VectorData[] {
  return [...spec.instructions.values()].flatMap(({ name, examples }) =>
    examples.map((example, at) => ({ ...example, name: `${name}#${at + 1}` })),
  );
}

/** The machine as a vector starts, with its program in place. `mismatches` is not empty if `asm` and `code` disagree. */
export function prepare(
  spec: Spec,
  vector: Vector,
): { machine: Machine; program: Program; mismatches: Mismatch[] } {
  const { asm, code, locate } = vector;
  const machine = new Machine(spec);
  applyState(machine, vector.initial, (...path) => locate("initial", ...path));
  machine.memory.faults = vector.faults;
  const [start, isBigEndian] = [machine.pc, isInMode(spec, machine, "bigEndian")];
  const assembled =
    asm &&
    assemble(
      spec,
      vector.assembly ?? wholeFile({ name: `${vector.name} (asm)`, text: asm.join("\n") }),
      start,
      isBigEndian,
    );
  if (assembled) loadProgram(machine, assembled);
  if (!code)
    return {
      machine,
      program: assembled ?? fail("invalid-vector", "a vector needs asm or code", locate()),
      mismatches: [],
    };
  const size = wordBytes(spec);
  if (vector.wordSizes.some((each) => each !== size))
    fail(
      "invalid-vector",
      `code must be a list of words, each of ${digitsOfWord(spec)}`,
      locate("code"),
    );
  const bytes = bytesOfWords(spec, code, isBigEndian);
  const isSame =
    assembled?.bytes.length === bytes.length &&
    bytes.every((byte, at) => byte === assembled.bytes[at]);
  if (assembled && isSame) return { machine, program: assembled, mismatches: [] };
  const spell = (words: readonly number[]): string => hexWords(spec, words).join(" ");
  const actual =
    assembled &&
    spell(
      Array.from({ length: assembled.bytes.length / size }, (_, at) =>
        fetchWord(machine, start + BigInt(size * at)),
      ),
    );
  const mismatches =
    actual === undefined || actual === spell(code)
      ? []
      : [{ key: "code", expected: spell(code), actual }];
  const program =
    assembled && mismatches.length === 0
      ? assembled
      : { start, entry: start, end: start + BigInt(bytes.length), bytes, instructions: [] };
  loadProgram(machine, program);
  return { machine, program, mismatches };
}

function differing(
  key: string,
  expected: string | undefined,
  actual: string | undefined,
): Mismatch[] {
  return expected === actual
    ? []
    : [{ key, expected: expected ?? "none", actual: actual ?? "none" }];
}

/** How a run differs from a vector's own ending. It does not, if it is one of the alternatives. */
export function compareEndings(
  vector: Vector,
  start: Machine,
  actual: Machine,
  trap: string | undefined,
): Mismatch[] {
  const against = (ending: Vector): Mismatch[] => [
    ...differing("trap", ending.trap, trap),
    ...compareStates(ending, start, actual),
  ];
  const mismatches = against(vector);
  const others = vector.alternatives?.map((other) => against({ ...vector, ...other }));
  return others?.some(({ length }) => length === 0) ? [] : mismatches;
}

export function replay(spec: Spec, vector: Vector, options: ReplayOptions): Mismatch[] {
  const faults: Diagnostic[] = [];
  // The error that a vector expects may be that it does not assemble.
  const prepared =
    vector.error === undefined
      ? prepare(spec, vector)
      : attempt(faults, () => prepare(spec, vector));
  if (!prepared && faults[0]?.code === vector.error) return [];
  const { machine, program, mismatches } = prepared ?? prepare(spec, vector);
  if (program.bytes.length === 0 && program.instructions.length === 0)
    fail(
      "invalid-vector",
      "this vector checks nothing, for it has no instruction",
      vector.locate("asm"),
    );
  const start = machine.copy();
  if (vector.error !== undefined) {
    attempt(faults, () => runVector(machine, program, vector, options));
    return [...mismatches, ...differing("error", vector.error, faults[0]?.code)];
  }
  const quick =
    program.bytes.length > wordBytes(spec)
      ? runForValues(start, program, vector, options)
      : undefined;
  const end = quick ?? { machine, trap: runVector(machine, program, vector, options) };
  return mismatches.concat(compareEndings(vector, start, end.machine, end.trap));
}

/** Gives the trap that ended it, if one did. */
function runVector(
  machine: Machine,
  program: Program,
  { steps, elements }: Vector,
  options: RunOptions,
): string | undefined {
  const mayLeave = steps !== undefined;
  return run(machine, Object.assign({ program, steps, elements, mayLeave }, options)).trap?.trap;
}

/** A run that drops undefined bits, which are not compared. Undefined if they could have changed what is said. */
function runForValues(
  start: Machine,
  program: Program,
  vector: Vector,
  options: ReplayOptions,
): { machine: Machine; trap: string | undefined } | undefined {
  if (
    start.spec.board ||
    options.engine ||
    options.observer ||
    options.onStep ||
    program.instructions.length === 1
  )
    return undefined;
  const machine = start.copy();
  const onWarning = (): never => {
    throw new MarksNeeded();
  };
  try {
    return {
      machine,
      trap: runVector(machine, program, vector, { ...options, onWarning, forgetsMarks: true }),
    };
  } catch (thrown) {
    if (thrown instanceof MarksNeeded || thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

/** A verification as `--json` and the library give it. */
export interface VerificationJson {
  readonly total: number;
  readonly passed: number;
  readonly failures: readonly {
    readonly name: string;
    readonly mismatches: readonly Mismatch[];
    readonly diagnostics: readonly DiagnosticJson[];
    readonly rulings?: readonly string[];
    readonly choices?: readonly string[];
  }[];
}

export function verificationJson({ total, passed, failures }: Verification): VerificationJson {
  return {
    total,
    passed,
    failures: failures.map(({ name, mismatches, diagnostics, rulings, choices }) => ({
      name,
      mismatches,
      diagnostics: diagnostics.map(diagnosticJson),
      ...(rulings && { rulings }),
      ...(choices?.length && { choices }),
    })),
  };
}
