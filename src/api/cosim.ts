// The model beside a core: the requests that `cosim` and `machine()` serve, and `verify --trace`.
import { changesFrom, checkedState } from "../cosim/changes.js";
import { Checker } from "../cosim/checker.js";
import { countFrom, loadsFrom, readLogLine } from "../cosim/log-line.js";
import type { Model, Progress } from "../cosim/model.js";
import type { Retired } from "../run/retired.js";
import type { Locator, State } from "../run/state.js";
import { diagnosticJson, type DiagnosticJson } from "../text/diagnostic-json.js";
import { attempt, DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex } from "../text/numbers.js";
import { isRecord } from "../text/record.js";
import { positionOf } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import type { Mismatch } from "../vectors/compare.js";
import { locatorIn, type VectorData } from "../vectors/vector.js";

export interface Stepped extends Progress {
  retired: Retired[];
  /** A fault in the pseudocode, met after those steps. */
  diagnostics?: DiagnosticJson[];
}

export interface Checked extends Stepped {
  mismatches: readonly Mismatch[];
}

export interface StepOptions {
  readonly elements?: unknown;
  readonly loads?: unknown;
}

/** Each request, with the other keys that may go with it. */
const REQUESTS = new Map([
  ["set", []],
  ["get", []],
  ["step", ["elements", "loads"]],
  ["check", []],
  ["interrupt", []],
  ["adopt", []],
]);
const NOWHERE: Locator = () => undefined;

/** Each method checks all that it is given before it changes anything. */
export class Cosim {
  readonly #model: Model;
  readonly #checker: Checker;

  constructor(model: Model, ignored?: readonly string[]) {
    this.#model = model;
    this.#checker = new Checker(model, ignored);
  }

  serve(request: unknown): object {
    const keys = isRecord(request) ? Object.keys(request) : [];
    const name = keys.find((key) => REQUESTS.has(key));
    if (!isRecord(request) || name === undefined) {
      const hint = keys[0] === undefined ? undefined : suggest(keys[0], REQUESTS.keys());
      fail(
        "usage",
        `a request is an object with one of ${[...REQUESTS.keys()].join(", ")}`,
        undefined,
        hint,
      );
    }
    const stray = keys.find((key) => key !== name && !REQUESTS.get(name)?.includes(key));
    if (stray !== undefined) fail("usage", `${stray} cannot go with ${name}`);
    const given = request[name];
    switch (name) {
      case "set":
        return this.set(given);
      case "get":
        return this.get(given);
      case "step":
        return this.step(given, request);
      case "check":
        return this.check(given);
      case "interrupt":
        return this.interrupt(given);
      default:
        return this.adopt(given);
    }
  }

  set(state: unknown): object {
    this.#model.set(checkedState(this.#model.machine.spec, state, NOWHERE));
    return {};
  }

  adopt(state: unknown): object {
    this.#model.adopt(changesFrom(this.#model.machine.spec, state, NOWHERE));
    return {};
  }

  get(names: unknown): { state: State; ignore?: State } {
    if (!Array.isArray(names) || !names.every((name) => typeof name === "string"))
      fail("usage", 'get takes a list of keys, such as ["r3"]');
    return this.#model.get(names);
  }

  step(given: unknown = 1, options: StepOptions = {}): Stepped {
    const model = this.#model;
    const count = countFrom(given, "step", NOWHERE);
    if (count > LIMITS.stepsInRequest)
      fail("limit", `one request takes at most ${LIMITS.stepsInRequest} steps`);
    const elements =
      options.elements === undefined ? undefined : countFrom(options.elements, "elements", NOWHERE);
    const loads =
      options.loads === undefined ? [] : loadsFrom(model.machine.spec, options.loads, NOWHERE);
    // Where there is memory, something other than the core has written it.
    for (const { address, size, contents } of loads)
      if (model.isMemory(address, size)) model.machine.memory.save(address, size, contents);
    const faults: Diagnostic[] = [];
    attempt(faults, () => model.step(count, elements, loads));
    const stepped = this.#stepped();
    if (faults.length === 0) return stepped;
    if (stepped.retired.length === 0) throw new DiagnosticError(faults);
    return { ...stepped, diagnostics: faults.map(diagnosticJson) };
  }

  interrupt(name: unknown): Stepped {
    if (typeof name !== "string") fail("usage", 'interrupt takes a name, such as "external"');
    const refusal = this.#model.interrupt(name);
    if (refusal !== undefined) fail("usage", `cannot take the ${name} interrupt: ${refusal}`);
    return this.#stepped();
  }

  check(line: unknown): Checked {
    const logged = readLogLine(this.#model.machine.spec, line, NOWHERE);
    const { done, hasStepped, mismatches } = this.#checker.check(logged);
    return {
      retired: done && hasStepped ? [done.line] : [],
      mismatches,
      ...this.#model.progress(),
    };
  }

  #stepped(): Stepped {
    return { retired: this.#model.collect().map(({ line }) => line), ...this.#model.progress() };
  }
}

export interface TraceFailure {
  readonly name: string;
  /** Of the log. */
  readonly line?: number;
  readonly pc: string;
  readonly asm: readonly string[];
  readonly mismatches: readonly Mismatch[];
}

export interface TraceVerification {
  /** The lines that were followed, which stop at the first that differs. */
  readonly total: number;
  readonly passed: number;
  readonly failures: readonly TraceFailure[];
  /** Whether the program ends where the log does. */
  readonly ended: boolean;
}

/** Follows a core's log, and stops at the first line that differs. */
export function verifyTrace(
  model: Model,
  lines: Iterable<VectorData>,
  ignored?: readonly string[],
): TraceVerification {
  const checker = new Checker(model, ignored);
  let [total, ended] = [0, false];
  for (const each of lines) {
    const logged = readLogLine(model.machine.spec, dataOf(each), locatorIn(each.span));
    const { done, hasStepped, mismatches } = checker.check(logged);
    total++;
    if (mismatches.length > 0) {
      const failure = {
        name: `step ${hasStepped || !done ? total : total - 1}`,
        line: each.span && positionOf(each.span).line,
        pc: done?.line.pc ?? hex(logged.pc),
        asm: done ? [done.line.asm || `the ${done.line.interrupt} interrupt`] : [],
        mismatches,
      };
      return { total, passed: total - 1, failures: [failure], ended: false };
    }
    const { exit, trap } = model.progress();
    ended = (exit ?? trap) !== undefined;
  }
  return { total, passed: total, failures: [], ended };
}

/** A line's JSON. What is said of a faulty one is about lines of any kind, and not only vectors. */
export function dataOf(line: VectorData): unknown {
  const faults: Diagnostic[] = [];
  const data = attempt(faults, () => line.data);
  const hints = ["each line is one whole JSON object"];
  if (faults.length === 0) return data;
  throw new DiagnosticError(faults.map((fault) => ({ ...fault, code: "syntax", hints })));
}
