// Runs a page's loop beside the spec's own. The two have nothing in common but their passes: each keeps
// its own locals and its own steps, and after every pass the rest of the state must be the same.
import { runTakeover } from "../../interp/body.js";
import { Frame, type ElementOperation } from "../../interp/frame.js";
import { list, NOTHING } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import type { Register } from "../../spec/model.js";
import { Explorer } from "../../specialise/symbolic/explorer.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { changedBetween } from "../../specialise/symbolic/history.js";
import { Layer } from "../../specialise/symbolic/layer.js";
import { mergeHeld } from "../../specialise/symbolic/merge.js";
import { SYMBOLIC, type Held, type Value } from "../../specialise/symbolic/value.js";
import { both, type SideName } from "../../text/pair.js";
import { OWN, type Claim } from "../claims.js";
import { conditionsOf, type Behaviour } from "../conditions.js";
import { EXCLUDED, ownExit, reasonFor } from "../exits.js";
import type { PageLoop } from "../page-loops.js";
import type { Group } from "../question.js";
import { contextAfter, memberIn, runChosen, type Reading } from "../reading.js";
import { Routes } from "../routes.js";
import { usesOf } from "../uses.js";
import { holdsData } from "./abstract.js";
import type { Covered } from "./covered.js";
import { COUNTER, cutLoop, type Head, type Heads } from "./cut-loop.js";
import { CutPaths, type Cutting } from "./cut-paths.js";
import { runMember } from "./element.js";
import { Ordinals } from "./lock-step.js";
import { Run } from "./run.js";

/** The statements that the runs of one block may take between them. */
const EFFORT = 250_000;
/** The sides are run again while one widens a head that the other has used. */
const MOST_RERUNS = 4;
const APART = "the loops do not go in step";

interface Comparison {
  readonly group: Group;
  readonly reading: Reading;
  readonly modes: Modes;
  readonly loop: PageLoop;
  readonly covered: Covered;
  /** The register that holds the loop's steps. */
  readonly steps: Register;
  /** Whether the length is known. The loops are then run out, and only their ends are compared. */
  readonly isUnrolled: boolean;
}

/** Both sides, run on the inputs that one block covers. */
export class SideBySide {
  /** A condition under which the sides seem to differ. */
  suspect: Term | undefined;
  readonly #comparison: Comparison;
  readonly #heads = new Map<string, Head>();
  readonly #effort = { left: EFFORT, mostPaths: 600 };
  /** Whether the page too runs the instruction's body, and does not spell its operation out. */
  readonly #sharesElements: boolean;

  constructor(comparison: Comparison) {
    this.#comparison = comparison;
    const { reading, covered } = comparison;
    this.#sharesElements = usesOf([reading.spec], [covered.takeover]).calls.has("element");
  }

  get isSpent(): boolean {
    return this.#effort.left < 0;
  }

  get #version(): number {
    return [...this.#heads.values()].reduce((sum, { version }) => sum + version, 0);
  }

  /** A run that holds the claims. Each is about the reason to give if it fails. */
  run(): Run {
    const { isUnrolled } = this.#comparison;
    for (let reruns = 0; ; reruns++) {
      const old = this.#runOf("old");
      const version = this.#version;
      const runs = { old, new: this.#runOf("new") };
      if (this.#version !== version && reruns < MOST_RERUNS) continue;
      const { results, outcomes, isOpen, openings } = conditionsOf(
        both((side) => this.#behaviourOf(runs[side])),
        old.layer.unknowns,
        { heads: { asked: new Set() }, isByWrite: isUnrolled },
      );
      const unsettled = isUnrolled ? this.#routedApart(results, old.layer.unknowns) : results;
      const site = { conditions: [], exits: 0 };
      const claim = (about: string, claims: readonly Claim[]): void =>
        void old.entries.push({ kind: "claims", site, about, claims: () => claims });
      const never = (when: Term): Claim[] => [{ when: ONE, old: ZERO, new: when }];
      old.entries.push({ kind: "call", site, run: runs.new });
      for (const exit of openings) claim(reasonFor(exit), never(t.and(isOpen, exit.when)));
      claim(APART, this.#version === version ? [...outcomes, ...unsettled] : never(ONE));
      return old;
    }
  }

  /** The claims that are left when those are dropped whose sides only route the data differently. */
  #routedApart(claims: readonly Claim[], unknowns: Unknowns): Claim[] {
    const routes = new Routes(unknowns);
    return claims.filter((claim) => {
      if (!holdsData(claim.old)) return true;
      const isApart = routes.whereApart(claim);
      if (isApart !== ZERO && isApart !== ONE)
        this.suspect ??= t.and(this.#comparison.covered.when, isApart);
      return isApart !== ZERO;
    });
  }

  #behaviourOf({ explorer, layer }: Run): Behaviour {
    const { slot } = this.#comparison.steps;
    const exits = explorer.exits.map((exit) => {
      if (exit.kind !== "trap" || !exit.kept?.values) return exit;
      const { state, values } = exit.kept;
      const registers = new Map([...state.registers].filter(([each]) => each !== slot));
      const shared = new Map([...values].filter(([name]) => name.startsWith(OWN)));
      return { ...exit, kept: { state: { ...state, registers }, values: shared } };
    });
    return { exits, state: layer.snapshot() };
  }

  #runOf(side: SideName): Run {
    const { group, reading, modes, loop, covered, steps, isUnrolled } = this.#comparison;
    const explorer = new Explorer(this.#effort, false, modes);
    const layer = new Layer(reading.state, explorer);
    const run = new Run(explorer, layer);
    const ordinals = new Ordinals(run);
    explorer.kept = () => ({ state: layer.snapshot() });
    let [isInLoop, isInBlock] = [false, false];
    const paths: CutPaths = new CutPaths(run, {
      isUnstoppable: true,
      keepsEntries: isUnrolled,
      call: ({ routine, caller }) => {
        if (side !== loop.side || routine.name !== loop.change.name || isInBlock) return undefined;
        isInBlock = true;
        try {
          const frame = new Frame(caller.context, routine.scope, true);
          return paths.gather(() => runTakeover(covered.takeover, frame).returned);
        } finally {
          isInBlock = false;
        }
      },
      element: (operation) => {
        const own =
          isInLoop && this.#sharesElements ? onSharedSources(run, ordinals, operation) : operation;
        return anyMember(paths, group, side, own, run);
      },
      loop: (cutting) => {
        if (isUnrolled || isInLoop || cutting.from.number > 0) return false;
        isInLoop = true;
        try {
          return (
            writes(run, cutting, steps) &&
            cutLoop(run, paths, this.#headsFor(side, ordinals), cutting)
          );
        } finally {
          isInLoop = false;
        }
      },
    });
    const own = { ...reading, spec: group[0][side].spec };
    explorer.complete(() => {
      explorer.require(covered.when, () => ownExit(EXCLUDED));
      runChosen(contextAfter(own, paths, layer), own);
      return NOTHING;
    }, mergeHeld);
    return run;
  }

  #headsFor(side: SideName, ordinals: Ordinals): Heads {
    return {
      isInStep: true,
      apart: { side, register: this.#comparison.steps },
      headFor: (_, carried) => {
        const name = `${OWN}${ordinals.next("loop")}`;
        const head = this.#heads.get(name) ?? {
          name,
          parts: new Map(),
          shapes: new Map(),
          version: 0,
        };
        this.#heads.set(name, head);
        return {
          head,
          names: carried.map((local) => (local === COUNTER ? local : `${side} ${local}`)),
        };
      },
    };
  }
}

/** Whether a loop's first pass may change any state but the steps. One that does not is unrolled. */
function writes(run: Run, { passes, pass }: Cutting, steps: Register): boolean {
  const [undo, before] = [run.mark(), run.layer.snapshot()];
  let hasWritten = false;
  run.explorer.complete<void>(
    (finish) => {
      const { holds, begin } = passes.test(ZERO);
      if (run.explorer.truthOf(holds) === false) return;
      pass(begin, () => finish());
      hasWritten ||= changedBetween(before, run.layer.snapshot()).some(
        (slot) => slot !== steps.slot,
      );
    },
    () => undefined,
  );
  undo();
  return hasWritten;
}

/** The sides must give an element the same sources. It then runs on unknowns, so that its terms are the same on both. */
function onSharedSources(
  { explorer, layer }: Run,
  ordinals: Ordinals,
  operation: ElementOperation<Term>,
): ElementOperation<Term> {
  const name = ordinals.next("element");
  const given = operation.sources.map(({ value }) => SYMBOLIC.integer(value));
  const kept = {
    state: { ...layer.snapshot(), registers: new Map(), stores: [] },
    values: new Map([[`${OWN}sources`, list<Term>(given)]]),
  };
  explorer.require(t.not(layer.unknowns.input(`${OWN}${name} is looked at`, 1)), () =>
    ownExit(name, kept),
  );
  const sources = operation.sources.map((source, at) =>
    source.kind === "bits"
      ? {
          ...source,
          value: layer.unknowns.input(`${OWN}${name} source ${at} ${source.width}`, source.width),
        }
      : source,
  );
  return { ...operation, sources };
}

/** Runs the body of whichever instruction of the group it is. */
function anyMember(
  paths: CutPaths,
  group: Group,
  side: SideName,
  operation: ElementOperation<Term>,
  { layer: { unknowns } }: Run,
): Value {
  const outcome = paths.gather((): Held => {
    const steps = group[Number(paths.known(memberIn(group, unknowns), operation.span))] ?? group[0];
    return runMember(steps[side], operation, unknowns);
  });
  return paths.resolve(outcome);
}
