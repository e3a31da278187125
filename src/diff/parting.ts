// Where two runs of one point first go their own ways.
import type { Write } from "../interp/frame.js";
import { isNumeric } from "../interp/value.js";
import type { Point } from "../prove/question.js";
import { formatValue } from "../run/trace.js";
import { statementsOf } from "../search/reach.js";
import type { Spec } from "../spec/model.js";
import { CIA, NIA, stateKeys } from "../spec/registers.js";
import type { Statement } from "../syntax/ast.js";
import { allStatements } from "../syntax/walk.js";
import { contains, textOf, type Snippet, type Span } from "../text/source.js";
import { areVerbatim } from "../prove/fingerprint.js";
import { both, otherThan, type Pair, type SideName } from "../text/pair.js";
import type { Difference, Parting } from "./result.js";
import { describeValue, OUTCOME } from "./subject/aspects.js";
import type { Subject } from "./subject/subject.js";

/** A run that goes on longer than this is compared only so far. */
const MOST_STEPS = 20_000;
const MOST_CHARACTERS = 100;

interface Step {
  readonly span: Span;
  readonly writes: readonly Write[];
  readonly outcome: boolean | undefined;
}

/** A step, and whether it lies in code that the other side lacks. */
interface PlacedStep extends Step {
  readonly isOwn: boolean;
}

const codeOf = ({ span }: Pick<Step, "span">): string => textOf(span).replace(/\s+/g, "");

/** The state that a target such as `r3[63]`, `RT` or `SVSTATE.VL` lies in: a key, or a file's. */
function keysOf(spec: Spec, target: string): string[] {
  const names = /^[\w.]*/.exec(target)?.[0].split(".") ?? [];
  const [root = ""] = names;
  const [view, operand] = [spec.views.get(root), spec.operands.get(root)];
  const file = view?.kind === "packed" ? view.file : operand?.means === "contents" && operand.file;
  const whole = root === NIA.name ? CIA : file && spec.registers.get(file);
  if (whole) return [whole.key ?? ""];
  const keys = names.map((name) => name.toLowerCase());
  return keys.filter((key) => key === "mem" || stateKeys(spec).has(key));
}

/** What a step settled, under names by which the other side's steps may know it. */
function factsOf(spec: Spec, step: PlacedStep): [name: string, value: string][] {
  if (step.outcome !== undefined) return step.isOwn ? [[codeOf(step), String(step.outcome)]] : [];
  // In code that both share, a local of the same name may belong to any call.
  return step.writes
    .filter(({ target }) => step.isOwn || keysOf(spec, target).length > 0)
    .map(({ target, value }) => [target, describeValue(value)]);
}

function partingAt({ span, writes, outcome }: Step): Parting {
  const shown = writes
    .filter(({ value }) => isNumeric(value) || formatValue(value).length < MOST_CHARACTERS)
    .map(({ target, value }) => `${target} = ${formatValue(value)}`);
  return { span, effect: outcome === undefined ? shown.join(", ") : String(outcome) };
}

function traceOf(subject: Subject, side: SideName, point: Point): PlacedStep[] {
  const others = subject.code[otherThan(side)];
  const own = subject.code[side].filter(
    (code) => !others.some((other) => areVerbatim(code, other)),
  );
  const steps: PlacedStep[] = [];
  const statement = (span: Span, writes: readonly Write[], outcome?: boolean): void => {
    const isOwn = own.some((code) => contains(code.span, span));
    if (steps.length < MOST_STEPS) steps.push({ span, writes, outcome, isOwn });
  };
  subject.run(side, point, { observer: { statement } });
  return steps;
}

/** Undefined if the runs take the same steps, as they do when only an encoding has changed. */
export function partingOf(
  subject: Subject,
  point: Point,
  differences: readonly Difference[],
): Pair<Parting | undefined> | undefined {
  const spec = subject.specs.old;
  const traces = both((side) => traceOf(subject, side, point));
  const summary = (step: Step | undefined): string | undefined =>
    step && [codeOf(step), partingAt(step).effect].join(" ");
  const length = Math.max(traces.old.length, traces.new.length);
  let shared = 0;
  while (shared < length && summary(traces.old[shared]) === summary(traces.new[shared])) shared++;
  if (shared === length) return undefined;
  const rest = both((side) => traces[side].slice(shared));
  // Two texts with nothing in common part where they write what differs, if they do write it.
  const wrong = new Set(differences.flatMap(({ key }) => [key, key.replace(/\[.*|\d+$/, "")]));
  const isWrong = ({ target }: Write): boolean =>
    wrong.has(target) || keysOf(spec, target).some((key) => wrong.has(key));
  const writing = both((side) => rest[side].findLast(({ writes }) => writes.some(isWrong)));
  const fallback = (side: SideName): Step | undefined =>
    wrong.has(OUTCOME) ? rest[side].at(-1) : writing[otherThan(side)] ? undefined : rest[side][0];
  const steps =
    firstDisagreement(spec, rest) ??
    both((side) => writing[side] ?? rest[side].findLast(({ isOwn }) => isOwn) ?? fallback(side));
  return both((side) => onChangedLine(subject, side, traces[side], steps[side]));
}

/** A run goes wrong by way of an edit, so where it has passed one, the last such line is named. */
function onChangedLine(
  { code }: Subject,
  side: SideName,
  trace: readonly Step[],
  step: Step | undefined,
): Parting | undefined {
  const statementsIn = (all: readonly Snippet[], others: readonly Snippet[]): Statement[] =>
    all
      .filter((each) => !others.some((other) => areVerbatim(each, other)))
      .flatMap((each) => allStatements(statementsOf(each)));
  const others = new Set(statementsIn(code[otherThan(side)], code[side]).map(codeOf));
  const changed = statementsIn(code[side], code[otherThan(side)]).filter(
    (statement) => !others.has(codeOf(statement)),
  );
  const isChanged = ({ span }: Step): boolean =>
    changed.some((statement) => contains(statement.span, span));
  const passed = trace.slice(0, step ? trace.indexOf(step) + 1 : undefined);
  const found = passed.findLast(isChanged) ?? trace.find(isChanged);
  // A loop that makes no pass leaves no step.
  const idle =
    changed.length === 1
      ? changed.find(({ kind }) => kind === "each" || kind === "counted")
      : undefined;
  if (!found && idle) return { span: idle.span, effect: "" };
  const named = found ?? step;
  return named && partingAt(named);
}

/** The first time that both sides settle the same thing, for the same time of asking, differently. */
function firstDisagreement(
  spec: Spec,
  traces: Pair<readonly PlacedStep[]>,
): Pair<Step> | undefined {
  const earlier = new Map<string, { step: Step; value: string }[]>();
  for (const step of traces.old.toReversed()) {
    for (const [name, value] of factsOf(spec, step)) {
      const known = earlier.get(name) ?? [];
      known.push({ step, value });
      earlier.set(name, known);
    }
  }
  for (const step of traces.new) {
    for (const [name, value] of factsOf(spec, step)) {
      const old = earlier.get(name)?.pop();
      if (old && old.value !== value) return { old: old.step, new: step };
    }
  }
  return undefined;
}
