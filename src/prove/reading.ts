// A prefixed step up to the point at which the prefix's code starts, for every value of its bits.
import { isSet } from "../interp/compare.js";
import { contextOn } from "../interp/context.js";
import type { Cell, Context, Observer } from "../interp/frame.js";
import { liftAll } from "../interp/lift.js";
import { list, NOTHING, table, text } from "../interp/value.js";
import type { Term } from "../ir/ir.js";
import { constant, ZERO } from "../ir/make.js";
import type { Unknowns } from "../ir/unknowns.js";
import { startOf } from "../machine/machine.js";
import { Trap } from "../machine/trap.js";
import { codeFor, readPrefix, subjectIn, type Given } from "../prefix/prefixed.js";
import { evaluateIn } from "../prefix/profile.js";
import type { Subject } from "../prefix/tables.js";
import type { Instruction } from "../spec/model.js";
import { freeWidthOf } from "../spec/pieces.js";
import { CIA } from "../spec/registers.js";
import { fieldsOf } from "../specialise/specialise.js";
import { groundOf, type Start } from "../specialise/start.js";
import { AllPaths } from "../specialise/symbolic/all-paths.js";
import { Explorer, type Exit } from "../specialise/symbolic/explorer.js";
import type { Modes } from "../specialise/symbolic/facts.js";
import type { Snapshot } from "../specialise/symbolic/history.js";
import { Layer } from "../specialise/symbolic/layer.js";
import { mergeHeld } from "../specialise/symbolic/merge.js";
import { SYMBOLIC, type Held, type Value } from "../specialise/symbolic/value.js";
import { begin, runPrefixCode, setNext, underPrefix } from "../step/execute.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import type { SideName } from "../text/pair.js";
import type { Snippet } from "../text/source.js";
import { OWN } from "./claims.js";
import { FACTS, factsOf } from "./groups.js";
import { MEMBER, type Group, type PrefixedStep } from "./question.js";

/** The input that holds a prefix's bits. No field can have this name. */
export const PREFIX = "prefix bits";

/** Stands among the fields for all that decides how the step is written in assembly. */
export const SPELLING = `${OWN}spelling`;

const EFFORT = 100_000;
const CHOICE = `${OWN}choice`;

export interface Reading extends PrefixedStep {
  /** Where the pair is illegal. Nothing has been written. */
  readonly exits: readonly Exit[];
  readonly state: Snapshot;
  /** It watches the rest of the step too. */
  readonly observer: Observer<Term> | undefined;
  readonly fields: ReadonlyMap<string, Value>;
  readonly scalarFields: ReadonlyMap<string, Value>;
  readonly cells: ReadonlyMap<string, Cell<Term>>;
  readonly code: readonly Snippet[];
  /** The place in `code` of that which runs. */
  readonly choice: Term;
}

export function prefixBits({ prefix }: PrefixedStep, unknowns: Unknowns): Term {
  return unknowns.input(PREFIX, freeWidthOf(prefix.encoding));
}

/** The inputs that choose among a prefix's modes: its own bits, and the instruction's flags. */
export function modeInputs(group: Group, unknowns: Unknowns): Term[] {
  const [steps] = group;
  const flags = [...steps.old.fieldsIn(unknowns).values()].filter(({ high }) => high === 1n);
  return [...new Set([...flags, prefixBits(steps.old, unknowns), memberIn(group, unknowns)])];
}

export function memberIn(group: Group, unknowns: Unknowns): Term {
  return unknowns.input(MEMBER, { low: 0n, high: BigInt(group.length - 1) });
}

/** The start may give the prefix's `bits`, and each register's number, in a form that shows what it must be. */
export function readingOf(
  group: Group,
  side: SideName,
  start: Start & { readonly bits?: Term; readonly narrowed?: (number: Term) => Term },
  modes?: Modes,
  observer?: Observer<Term>,
): Reading {
  const step = group[0][side];
  const { spec, instruction, prefix } = step;
  const { unknowns } = start;
  const explorer = new Explorer({ left: EFFORT }, false, modes);
  const paths = new AllPaths(explorer, { passes: 130 });
  const before = new Layer(groundOf(start), explorer);
  const store = new Layer(before, explorer);
  explorer.kept = () => ({ state: store.snapshot() });
  const scalarFields = fieldsOf(instruction, unknowns, step.fieldsIn(unknowns));
  const plain = contextOn(paths, store, { spec, instruction, fields: scalarFields, observer });
  setNext({ ...plain, state: before }, before, prefix);
  const zeros = groundOf({
    unknowns,
    given: (slot) => (slot === CIA.slot ? constant(startOf(spec)) : ZERO),
  });
  const blank = contextOn(paths, new Layer(zeros, explorer), { spec, fields: new Map(), observer });
  const read = explorer.complete<Held>(() => {
    const facts = factsOf(
      group.map((each) => each[side]),
      memberIn(group, unknowns),
    );
    const subject = subjectIn(blank, prefix, instruction, scalarFields, ({ known }) =>
      liftAll(SYMBOLIC, known).set(FACTS, facts ?? NOTHING),
    );
    if (subject instanceof Trap) throw subject;
    const { bits = prefixBits(step, unknowns), narrowed } = start;
    const given = readPrefix({ ...subject, narrowed }, instruction, bits);
    begin(underPrefix(plain, given), instruction, prefix);
    return table<Term>([
      ...given.fields,
      [CHOICE, SYMBOLIC.integer(given.choice)],
      [SPELLING, spellingOf(subject, instruction, given)],
    ]);
  }, mergeHeld);
  const fields = new Map<string, Value>();
  for (const [name, held] of read?.kind === "table" ? read.members : []) {
    if (held.kind === "choice")
      fail("limit", `the prefix gives ${name} more than one kind of value`);
    fields.set(name, held);
  }
  const choice = fields.get(CHOICE);
  fields.delete(CHOICE);
  return {
    ...step,
    exits: explorer.exits,
    state: store.snapshot(),
    fields,
    scalarFields,
    observer,
    cells: new Map(plain.operands),
    code: codeFor(spec, prefix, instruction),
    choice: choice?.kind === "integer" ? choice.value : ZERO,
  };
}

/** The registers by their places in the syntax, the bits that extend each, the record, and the qualifiers that may be written. */
function spellingOf(
  { blank, prefix, profile }: Subject<Term>,
  { syntax }: Instruction,
  { fields, registers }: Given<Term>,
): Value {
  const { paths } = blank;
  const operands = syntax.operands.map(({ name }) => {
    const slots = profile.slots
      .filter((slot) => slot.name === name)
      .map(({ first, last }) => `${first}:${last}`);
    const { number = ZERO, isVector = ZERO } = registers.get(name) ?? {};
    return list<Term>([
      text(slots.toSorted().join()),
      SYMBOLIC.integer(number),
      SYMBOLIC.integer(isVector),
    ]);
  });
  const qualifiers = [...prefix.qualifiers].map(
    ([name, { when, sets, defaults }]): [string, Held] => [
      [name, ...sets, "else", ...defaults].join(),
      when
        ? paths.gather(
            () => isSet(paths, paths.resolve(evaluateIn(blank, when, fields)), when.span),
            (thrown) => (thrown instanceof DiagnosticError ? NOTHING : undefined),
          )
        : NOTHING,
    ],
  );
  const { match, mask } = prefix.encoding;
  return list<Term>([
    list<Term>(operands),
    fields.get(prefix.record) ?? NOTHING,
    table<Term>(qualifiers),
    text([match, mask, prefix.hasVectorSuffix].join()),
  ]);
}

/** The context of the prefix's code, on some paths and a state of their own. */
export function contextAfter(reading: Reading, paths: AllPaths, state: Layer): Context<Term> {
  const { spec, instruction, fields, scalarFields, cells, observer } = reading;
  const context = contextOn(paths, state, { spec, instruction, fields, scalarFields, observer });
  for (const [name, cell] of cells) context.operands.set(name, cell);
  return context;
}

/** Runs the rest of the step. */
export function runChosen(context: Context<Term>, { code, choice, prefix }: Reading): void {
  const { paths } = context;
  paths.perform(() =>
    runPrefixCode(context, code[Number(paths.known(choice, undefined))] ?? prefix.run),
  );
}
