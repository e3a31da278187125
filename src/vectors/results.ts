// Judges the final states that another implementation wrote, against what the vectors expect.
import { ones } from "../bits/bits.js";
import { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { requireConsistent } from "../run/consistent.js";
import { run, type Executed } from "../run/run.js";
import { applyState, hexBytes, readKey, type Locator } from "../run/state.js";
import type { BitRange, Spec } from "../spec/model.js";
import { formatRange } from "../spec/pieces.js";
import { registersBySlot, stateKeys, type StateKey } from "../spec/registers.js";
import { attempt, error, fail, type Diagnostic } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";
import { isRecord } from "../text/record.js";
import { placeOf, positionOf, textOf, type Span } from "../text/source.js";
import { blame, isWrittenBy, type Culprit, type Spot } from "./blame.js";
import { ignoredBy, type Line, type Mismatch } from "./compare.js";
import { REPEATED_NAME } from "./names.js";
import { Ran } from "./ran.js";
import { locatorIn, type Vector, type VectorData } from "./vector.js";
import { compareEndings, prepare, verifyEach, type Failure, type Verification } from "./verify.js";

interface Result {
  readonly final: unknown;
  /** The bits that were not as the vector expects. With them, `final` has only what else differs. */
  readonly flipped: unknown;
  readonly trap: string | undefined;
  readonly span: Span | undefined;
}

/** Beyond this many mismatches, the lines that set their values are no longer sought. */
const MOST_BLAMED = 2_000;

function readResult({ data, span }: VectorData): [string, Result] {
  const { name, flipped, trap = null, ...rest } = isRecord(data) ? data : {};
  // A trap changes nothing, as a rule, so a vector that traps needs no `final`. Nor does its result.
  const { final = trap === null && !isRecord(flipped) ? undefined : {} } = rest;
  if (typeof name !== "string" || !isRecord(final))
    fail("invalid-vector", 'a result is written {"name": …, "final": {…}}', span);
  if (trap !== null && typeof trap !== "string")
    fail("invalid-vector", "trap must be text", locatorIn(span)("trap"));
  return [name, { final, flipped, trap: trap ?? undefined, span }];
}

/** A missing, repeated or unknown name is a failure, and so is a line that is no result. Results for `passedOver` are not. */
export function judgeResults(
  specOf: (vector: Vector) => Spec,
  vectors: Iterable<VectorData>,
  lines: Iterable<VectorData>,
  isPartial: boolean,
  passedOver: ReadonlySet<string>,
): Verification & { notes: string[] } {
  const ran = new Ran();
  const results = new Map<string, Result[]>();
  const strays: Failure[] = [];
  const addStray = (name: string, span: Span | undefined, diagnostics: Diagnostic[]): void =>
    void strays.push({
      name,
      span,
      diagnostics,
      mismatches: [],
      asm: undefined,
      rulings: undefined,
    });
  for (const line of lines) {
    const diagnostics: Diagnostic[] = [];
    const [name, result] =
      attempt(diagnostics, () => {
        if (!isRecord(line.data) || line.data.ran === undefined) return readResult(line);
        ran.add(line.data.ran, line.span);
        return undefined;
      }) ?? [];
    if (name !== undefined && result) results.set(name, [...(results.get(name) ?? []), result]);
    else if (diagnostics.length > 0)
      addStray(line.span ? placeOf(line.span) : "a result", undefined, diagnostics);
  }
  const judged = new Set<string>();
  const ownEndings = new Map<string, boolean>();
  let [blamed, notRun] = [0, 0];
  const verification = verifyEach(vectors, (vector) => {
    const [result, second] = results.get(vector.name) ?? [];
    if (judged.has(vector.name)) fail("invalid-vector", REPEATED_NAME, vector.locate("name"));
    judged.add(vector.name);
    const wasRun = ran.tick(vector);
    if (!result && !ran.isEmpty) {
      notRun += Number(!wasRun);
      if (wasRun && vector.alternatives) ownEndings.set(vector.name.split("#")[0] ?? "", true);
      return [];
    }
    if (!result) fail("invalid-vector", "there is no result for it");
    if (second)
      fail("invalid-vector", "it has more than one result", locatorIn(second.span)("name"));
    const spec = specOf(vector);
    const { machine: start } = prepare(spec, vector);
    const actual = start.copy();
    const locate: Locator = (...path) => locatorIn(result.span)("final", ...path);
    if (result.flipped !== undefined) applyFlipped(actual, vector, result);
    requireConsistent(result.final, locate);
    applyState(actual, result.final, locate);
    if (vector.alternatives) {
      const [series = ""] = vector.name.split("#");
      const own = compareEndings(
        { ...vector, alternatives: undefined },
        start,
        actual,
        result.trap,
      );
      ownEndings.set(series, ownEndings.get(series) === true || own.length === 0);
    }
    return compareEndings(vector, start, actual, result.trap).map((mismatch) =>
      mismatch.key === "trap"
        ? mismatch
        : explained(spec, vector, mismatch, blamed++ < MOST_BLAMED),
    );
  });
  for (const [name, [result]] of results)
    if (!judged.has(name) && !passedOver.has(name))
      addStray(name, result?.span, [error("invalid-vector", "no vector has this name")]);
  // A vector that is passed over is not ticked off.
  for (const { series, span } of isPartial || passedOver.size > 0 ? [] : ran.strangers()) {
    const hint = "make the program and the vector file with the same mnemonics and options";
    addStray(series, span, [
      error("invalid-vector", "the program held other vectors of this name", undefined, hint),
    ]);
  }
  const [total, passed] = [verification.total - notRun, verification.passed - notRun];
  const notes = [
    ...(notRun > 0
      ? [`${count(notRun, "vector")} passed over: each is in no program that ran`]
      : []),
    // A core that never lets a conditional store succeed is within each vector, and is still broken.
    ...[...ownEndings].flatMap(([series, wasMet]) =>
      wasMet ? [] : `every ${series} that has alternatives ended otherwise than the model does`,
    ),
  ];
  return { total, passed, failures: [...verification.failures, ...strays], notes };
}

function applyFlipped(actual: Machine, { final, locate }: Vector, { flipped, span }: Result): void {
  const flips = new Machine(actual.spec, []);
  const locateFlip: Locator = (...path) => locatorIn(span)("flipped", ...path);
  requireConsistent(flipped, locateFlip);
  applyState(flips, flipped, locateFlip);
  applyState(actual, final, (...path) => locate("final", ...path));
  for (const slot of registersBySlot(actual.spec).keys()) {
    const { value } = flips.read(slot);
    if (value !== 0n)
      actual.write(slot, { value: actual.read(slot).value ^ value, marks: 0n }, -1n);
  }
  for (const { address } of flips.memory.pages())
    for (const [at, byte] of flips.memory.page(address)?.entries() ?? []) {
      const place = after(address, at);
      if (byte !== 0)
        actual.save(place, 1, { value: actual.load(place, 1).value ^ BigInt(byte), marks: 0n });
    }
}

function explained(spec: Spec, vector: Vector, mismatch: Mismatch, seeksLine: boolean): Mismatch {
  const { spot, bits } = wrongBits(spec, vector, mismatch);
  const { span, element, computedAt } =
    (seeksLine && attempt([], () => culpritOf(spec, vector, spot))) || {};
  return {
    ...mismatch,
    bits,
    ...(span && { setAt: lineAt(span) }),
    ...(element !== undefined && { element }),
    ...(computedAt && { computedAt: lineAt(computedAt) }),
  };
}

export function lineAt(span: Span): Line {
  const [code = ""] = textOf(span).split(/\r?\n/);
  return { file: span.source.name, line: positionOf(span).line, code };
}

/** The bits of a run of memory are numbered as it is shown, from the top of its first byte. */
function wrongBits(
  spec: Spec,
  vector: Vector,
  { key: name, expected, actual }: Mismatch,
): { spot: Spot; bits: string[] } {
  const ignored = ignoredBy(spec, vector);
  const key = stateKeys(spec).get(name);
  if (key) {
    const wrong = (BigInt(expected) ^ BigInt(actual)) & ~readKey(ignored, key).value;
    const mask = wrong << BigInt(key.register.width - 1 - key.last);
    return { spot: { slot: key.slot, mask }, bits: namesOfBits(key, wrong) };
  }
  const [address, size] = [BigInt(name.replace(/^mem\[|\]$/g, "")), expected.length / 2];
  const masks = Array.from({ length: size }, (_, at) =>
    hexBytes(ignored.load(after(address, at), 1).value, 1),
  );
  const wrong = (BigInt(`0x${expected}`) ^ BigInt(`0x${actual}`)) & ~BigInt(`0x${masks.join("")}`);
  return { spot: { address }, bits: runsIn(wrong, 8 * size).map(formatRange) };
}

export function runsIn(bits: bigint, width: number): BitRange[] {
  const digits = (bits & ones(width)).toString(2).padStart(width, "0");
  return [...digits.matchAll(/1+/g)].map(({ 0: run, index }) => ({
    first: index,
    last: index + run.length - 1,
  }));
}

/** Runs of bits in MSB0 numbers. One that is a named part of the register has its name too. */
export function namesOfBits({ register, first, last }: StateKey, wrong: bigint): string[] {
  const width = last - first + 1;
  return runsIn(wrong, width).map((range) => {
    const parts = width === register.width ? [...register.fields] : [];
    const touched = parts.filter(
      ([, part]) => part.first <= range.last && part.last >= range.first,
    );
    const names = touched
      .filter(
        ([, part], at) =>
          touched.findIndex(([, other]) => other.first <= part.first && other.last >= part.last) ===
          at,
      )
      .map(([name]) => name.toUpperCase());
    return names.length > 0 ? `${formatRange(range)} (${names.join(" ")})` : formatRange(range);
  });
}

function culpritOf(spec: Spec, vector: Vector, spot: Spot): Culprit | undefined {
  const replay = (steps: number | undefined, onStep?: (executed: Executed) => void): Machine => {
    const { machine, program } = prepare(spec, vector);
    const { elements } = vector;
    run(machine, {
      program,
      steps,
      elements,
      mayLeave: vector.steps !== undefined,
      onStep,
      engine: "reference",
    });
    return machine;
  };
  const writers: { steps: number; executed: Executed }[] = [];
  let steps = 0;
  replay(vector.steps, (executed) => {
    if (isWrittenBy(executed.writes, spot)) writers[0] = { steps, executed };
    steps++;
  });
  const [last] = writers;
  return last && blame(replay(last.steps), last.executed.decoded, spot);
}
