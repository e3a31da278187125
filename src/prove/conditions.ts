// The conditions under which two behaviours differ, as terms.
import type { Term } from "../ir/ir.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import { NIA } from "../spec/registers.js";
import type { Exit } from "../specialise/symbolic/explorer.js";
import type { Snapshot } from "../specialise/symbolic/history.js";
import type { Members } from "../specialise/symbolic/value.js";
import type { DiagnosticCode } from "../text/diagnostic.js";
import { both, complete, SIDES, unionOf, type Pair } from "../text/pair.js";
import { anyOf, Claims, type Claim, type Strictness } from "./claims.js";
import { byKind, EXCLUDED, isNamed, whenAny } from "./exits.js";
import { CHECKPOINTS } from "./induction/run.js";

/** What one side does, for every input. */
export interface Behaviour {
  readonly exits: readonly Exit[];
  /** What it leaves if it takes no exit. */
  readonly state: Snapshot;
  readonly values?: Members;
}

/** These are faults of the text and not of an input, so they hide what the code after them means. */
const HIDING: ReadonlySet<DiagnosticCode> = new Set([
  "syntax",
  "unknown-name",
  "missing-input",
  "wrong-arguments",
  "wrong-kind",
  "hole",
  "limit",
  "endless-loop",
]);

export interface Conditions {
  /** About what the sides write and return. */
  readonly results: readonly Claim[];
  /** About whether they trap or fail. */
  readonly outcomes: readonly Claim[];
  /** Holds where the IR does not say what a side does. No claim covers those inputs. */
  readonly isOpen: Term;
  /** The exits that make up `isOpen`, each with the condition under which it is taken. */
  readonly openings: readonly Exit[];
}

/** Where code goes on afterwards, `strict` says so: from the `end` of the runs, or from the `heads` of loops. */
export function conditionsOf(
  behaviours: Pair<Behaviour>,
  unknowns: Unknowns,
  strict: Partial<Record<"end" | "heads", Strictness>> &
    Partial<Record<"isOneSided" | "isByWrite", boolean>> = {},
): Conditions {
  const exits = both((side) => byKind(behaviours[side].exits));
  const taking = (isIt: (exit: Exit) => boolean): Pair<Term> =>
    both((side) => whenAny(exits[side], isIt));
  const either = ({ old, new: recent }: Pair<Term>): Term => t.or(old, recent);
  const isHiding = (exit: Exit): boolean => exit.kind === "fault" && HIDING.has(exit.code);
  const [isUnknown, hidden] = [either(taking(({ kind }) => kind === "unknown")), taking(isHiding)];
  const isExcluded = either(taking((exit) => isNamed(exit, EXCLUDED)));
  const fails = taking(({ kind }) => kind === "fault");
  const isOpen = anyOf([isUnknown, t.and(hidden.old, fails.new), t.and(fails.old, hidden.new)]);

  const [ended, atHeads] = [
    new Claims(unknowns, strict.end, strict.isOneSided),
    new Claims(unknowns, strict.heads),
  ];
  const [stopped, outcomes] = [
    new Claims(unknowns, undefined, strict.isOneSided),
    new Claims(unknowns),
  ];
  const completes = t.not(either(both((side) => whenAny(behaviours[side].exits))));
  ended.isByWrite = strict.isByWrite ?? false;
  ended.states(
    completes,
    both((side) => behaviours[side].state),
  );
  ended.members(
    completes,
    both((side) => behaviours[side].values ?? new Map()),
  );
  const isKnown = t.not(t.or(isUnknown, isExcluded));
  const traps = both(
    (side) =>
      new Map(
        exits[side].flatMap((exit) =>
          exit.kind === "trap" && !isNamed(exit, EXCLUDED) ? [[exit.trap, exit]] : [],
        ),
      ),
  );
  for (const name of unionOf(both((side) => traps[side].keys()))) {
    const taken = taking((exit) => exit.kind === "trap" && exit.trap === name);
    outcomes.equal(isKnown, taken);
    const kept = complete(both((side) => traps[side].get(name)?.kept));
    const [when, values] = [
      t.and(taken.old, taken.new),
      kept && complete(both((side) => kept[side].values)),
    ];
    const states = kept && both((side) => kept[side].state);
    if (values) atHeads.members(when, values);
    if (values && states) atHeads.states(when, states);
    else if (states)
      stopped.states(when, states, (slot) => slot !== NIA.slot && slot !== CHECKPOINTS.slot);
  }
  outcomes.equal(isKnown, fails);

  return {
    results: [...ended.all, ...atHeads.all, ...stopped.all],
    outcomes: outcomes.all,
    isOpen: t.and(isOpen, t.not(isExcluded)),
    openings: SIDES.flatMap((side) =>
      exits[side].filter((exit) => exit.kind === "unknown" || isHiding(exit)),
    ),
  };
}
