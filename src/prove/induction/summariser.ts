// Runs a function by itself, on one side or on both, and keeps what it did as a summary.
import type { Context, ElementOperation, Invocation } from "../../interp/frame.js";
import { NOTHING } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ONE, ZERO } from "../../ir/make.js";
import { CIA } from "../../spec/registers.js";
import { Explorer, type Effort, type Exit } from "../../specialise/symbolic/explorer.js";
import { Layer } from "../../specialise/symbolic/layer.js";
import { mergeHeld } from "../../specialise/symbolic/merge.js";
import type { Held, Value } from "../../specialise/symbolic/value.js";
import type { Loop } from "../../syntax/ast.js";
import { both, type Pair, type SideName } from "../../text/pair.js";
import { OWN, type Claim, type Strictness } from "../claims.js";
import { conditionsOf } from "../conditions.js";
import { byKind, EXCLUDED, isUnfollowed, ownExit, whenAny } from "../exits.js";
import { contextAfter, type Reading } from "../reading.js";
import { Blur } from "./blur.js";
import { cutLoop, type Head, type Heads, type Part } from "./cut-loop.js";
import { CutPaths, type Strategy } from "./cut-paths.js";
import { Keys } from "./keys.js";
import { LockStep, Ordinals } from "./lock-step.js";
import { ELEMENT, isBody, ROOT, type Plan } from "./plan.js";
import { CHECKPOINTS, DOUBTED, Run, type Summary } from "./run.js";
import { Shapeless } from "./shape.js";
import { Summaries, type Call, type Detail } from "./summaries.js";

/** The statements that all walks of one step may run between them. */
const EFFORT = 3_000_000;
/** Two sides are run again while one widens a head that the other has used. */
const MOST_RERUNS = 4;
/** A run in progress. */
export interface Scope {
  readonly run: Run;
  readonly side: SideName;
  readonly paths: CutPaths;
  readonly context: Context<Term>;
  /** Whether another run of the same function is compared with it. */
  readonly isCompared: boolean;
  readonly detail: Detail;
  readonly lockStep: LockStep | undefined;
  readonly ordinals: Ordinals;
  /** The functions that are running in it, of those that both sides have. */
  readonly functions: string[];
}

export type Code = (scope: Scope) => Held;

interface Finished extends Pick<Summary, "result" | "end"> {
  readonly run: Run;
}

/** What a run does at a call and at an element. */
interface Cuts {
  call(scope: Scope, invocation: Invocation<Term>): Held | undefined;
  element(scope: Scope, operation: ElementOperation<Term>): Value | undefined;
}

export class Summariser {
  readonly summaries: Summaries;
  readonly effort: Effort = { left: EFFORT, mostPaths: 600 };
  readonly strictness = { asked: new Set<number>() };
  /** The functions that have run with no observer, as has all that they call. */
  readonly unwatched = new Set<string>();
  /** The functions in whose comparison a loop has been cut. */
  readonly inducted = new Set<string>();
  readonly #readings: Pair<Reading>;
  readonly #plan: Plan;
  readonly #cuts: Cuts;
  readonly #generals: Summaries;
  readonly #parts = new Map<Loop, Head["parts"]>();
  #names = 0;

  constructor(readings: Pair<Reading>, plan: Plan, cuts: Cuts) {
    const keys = new Keys(readings.old.state.ground.unknowns.input(`${OWN}item`, 32));
    this.#readings = readings;
    this.#plan = plan;
    this.#cuts = cuts;
    this.summaries = new Summaries(keys);
    this.#generals = new Summaries(keys);
  }

  /** Forgets the summaries of some functions, which a change of plan may have outdated. */
  forget(isOutdated: (name: string) => boolean): void {
    for (const known of [this.summaries, this.#generals]) known.forget(isOutdated);
    this.#parts.clear();
  }

  run(
    call: Call,
    side: SideName,
    how: { isCompared?: boolean; lockStep?: LockStep; isPlain?: boolean },
    code: Code,
  ): Finished {
    const { isCompared = false, lockStep, isPlain } = how;
    const explorer = new Explorer(this.effort, false, call.modes);
    const layer = new Layer(call.start, explorer);
    const run = new Run(explorer, layer);
    layer.asked = this.strictness.asked;
    explorer.kept = () => ({ state: layer.snapshot() });
    for (const [term, { low, high }] of call.ranges) explorer.facts.learn(term, low, high);
    const [ordinals, functions] = [new Ordinals(run), [call.name]];
    const heads =
      lockStep?.headsFor(
        side,
        () => ordinals.next(`loop in ${functions.at(-1)}`),
        (name, loop) => this.#headNamed(name, loop),
      ) ?? this.#ownHeads();
    const strategy: Strategy = {
      call: this.#plan.isLibrary(call.name)
        ? undefined
        : (invocation) => this.#cuts.call(scope, invocation),
      mayPassOver: (span, isOneWay) =>
        !this.#plan.isOwnBranch(span) &&
        !(isOneWay && this.#plan.leadsToChange(functions.at(-1) ?? ROOT)),
      element: (operation) => this.#cuts.element(scope, operation),
      loop: isCompared && !lockStep ? undefined : (cutting) => cutLoop(run, paths, heads, cutting),
    };
    const paths: CutPaths = new CutPaths(run, isPlain ? {} : strategy);
    const context = contextAfter(this.#readings[side], paths, layer);
    // Watching splits paths that arithmetic on many bits needs merged.
    if (this.#plan.isLibrary(call.name)) {
      context.observer = undefined;
      this.unwatched.add(call.name);
    }
    const scope: Scope = {
      run,
      side,
      paths,
      context,
      isCompared,
      detail: call.detail,
      lockStep,
      ordinals,
      functions,
    };
    const result = explorer.complete(() => code(scope), mergeHeld);
    return { run, result, end: layer.snapshot() };
  }

  #ownHeads(): Heads {
    return {
      isInStep: false,
      headFor: (loop, names) => ({ head: this.#headNamed(this.newName(), loop), names }),
    };
  }

  /** A loop mostly changes what it changed the last time that it was met, which saves a pass. */
  #headNamed(name: string, loop: Loop): Head {
    const parts = this.#parts.get(loop) ?? new Map<number, Part>();
    this.#parts.set(loop, parts);
    return { name, parts, shapes: new Map(), version: 0 };
  }

  newName(): string {
    return `${OWN}${this.#names++}`;
  }

  /** The summary for any call of the same shape, from any state. Undefined if the arguments cannot be blurred. */
  general(
    call: Call,
    codeFor: (args: readonly Held[]) => Code,
    mayMark = false,
  ): Summary | undefined {
    const { start, ranges } = call;
    const registers = [
      ...this.#readings.old.spec.registers.values(),
      ...this.#readings.new.spec.registers.values(),
      CHECKPOINTS,
      DOUBTED,
    ].filter(({ slot }) => slot !== CIA.slot);
    const blurredAs = (name: string): Call => {
      const blur = new Blur(
        name,
        start.ground.unknowns,
        call.modes,
        (term) => ranges.get(term) ?? term,
      );
      return {
        ...call,
        args: call.args.map((held) =>
          isBody(call.name) || this.#plan.isLibrary(call.name)
            ? blur.held(held)
            : blur.argument(held),
        ),
        start: blur.state(start, registers, true, mayMark),
        ranges: new Map(),
      };
    };
    let key;
    try {
      key = blurredAs(`${OWN}any`);
    } catch (thrown) {
      if (thrown instanceof Shapeless) return undefined;
      throw thrown;
    }
    const known = this.#generals.find(key);
    if (known) return known;
    // Its own unknowns must not be taken for those of its callers.
    const own = blurredAs(this.newName());
    return this.#generals.add(key, this.#summarise(own, codeFor(own.args)));
  }

  #summarise(call: Call, code: Code): Summary {
    const isShared = call.name === ELEMENT || this.#plan.treatmentOf(call.name) === "shared";
    const pair = isShared ? undefined : this.#compare(call, code);
    const { run, result, end } = pair?.old ?? this.run(call, "old", {}, code);
    const runs = pair ? [run, pair.new.run] : [run];
    // What is not followed in a comparison has a claim of its own there, and so has each head.
    const isSettled = (exit: Exit): boolean =>
      !!pair && (isUnfollowed(exit) || (exit.kind === "trap" && !!exit.kept?.values));
    return {
      runs,
      args: call.args,
      start: call.start,
      settings: call.modes.settings,
      ranges: call.ranges,
      touched: new Set(runs.flatMap(({ layer }) => [...layer.touched])),
      exits: byKind(
        run.explorer.exits.map((exit) =>
          isSettled(exit) ? { ...ownExit(EXCLUDED), when: exit.when } : exit,
        ),
      ),
      result,
      end,
    };
  }

  summaryOf(call: Call, code: Code): Summary {
    return this.summaries.find(call) ?? this.summaries.add(call, this.#summarise(call, code));
  }

  #compare(call: Call, code: Code): Pair<Finished> {
    const { name } = call;
    const isPlain = isBody(name);
    const lockStep =
      !isPlain && this.#plan.treatmentOf(name) === "in step"
        ? new LockStep(name, this.newName())
        : undefined;
    const how = { isCompared: true, lockStep, isPlain };
    for (let reruns = 0; ; reruns++) {
      lockStep?.restart();
      const old = this.run(call, "old", how, code);
      const version = lockStep?.version;
      const pair = { old, new: this.run(call, "new", how, code) };
      if (lockStep?.version !== version && reruns < MOST_RERUNS) continue;
      if (lockStep?.hasHeads) this.inducted.add(name);
      const isOneSided = this.#plan.isOneSided && (isPlain || name === ROOT);
      const strictness = { ...this.strictness, hidesUndefined: isPlain, isOneSided };
      const claims = (): Claim[] => claimsOf(pair, lockStep, strictness, name === ROOT);
      old.run.entries.push({
        kind: "claims",
        site: { conditions: [], exits: 0 },
        about: name,
        claims,
      });
      return pair;
    }
  }
}

function claimsOf(
  pair: Pair<Finished>,
  lockStep: LockStep | undefined,
  { isOneSided, ...strictness }: Strictness & { readonly isOneSided: boolean },
  isLast: boolean,
): Claim[] {
  const behaviours = both((side) => {
    const { run, result = NOTHING, end } = pair[side];
    const exits = run.explorer.exits.map((exit) => lockStep?.shared(exit) ?? exit);
    return {
      exits,
      state: end,
      values: new Map(pair.old.result && pair.new.result ? [["result", result]] : []),
    };
  });
  const { results, outcomes } = conditionsOf(behaviours, pair.old.run.layer.unknowns, {
    heads: strictness,
    end: isLast ? undefined : strictness,
    isOneSided,
  });
  const unfollowed = [behaviours.old, behaviours.new].map(({ exits }) => ({
    when: ONE,
    old: ZERO,
    new: whenAny(byKind(exits), isUnfollowed),
  }));
  return [...outcomes, ...results, ...unfollowed.filter((claim) => claim.new !== ZERO)];
}
