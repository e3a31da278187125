// One walk over a prefixed step, in every mode at once. It follows the old side. At each function that
// differs it runs both from where it stands, notes the claims that would make them the same, and goes on.
import { runElement } from "../../interp/builtins/element.js";
import { runRoutine } from "../../interp/call.js";
import { Frame, type Context } from "../../interp/frame.js";
import type { ElementOperation, Invocation } from "../../interp/paths.js";
import { list, NOTHING, table, asItems, asNumeric, isNumeric, text } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ONE, ZERO, constant } from "../../ir/make.js";
import { equal } from "../../ir/terms.js";
import { routineOf, type Routine } from "../../spec/functions.js";
import type { Spec } from "../../spec/model.js";
import { CIA } from "../../spec/registers.js";
import { rolesOf } from "../../spec/roles.js";
import { fieldsOf } from "../../specialise/specialise.js";
import { Explorer, type Effort, type Exit } from "../../specialise/symbolic/explorer.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { Layer } from "../../specialise/symbolic/layer.js";
import { mergeHeld } from "../../specialise/symbolic/merge.js";
import { SYMBOLIC, type Held, type Value } from "../../specialise/symbolic/value.js";
import type { Loop } from "../../syntax/ast.js";
import { attempt } from "../../text/diagnostic.js";
import { both, type Pair, type SideName } from "../../text/pair.js";
import { OWN, type Claim, type Strictness } from "../claims.js";
import { conditionsOf } from "../conditions.js";
import { byKind, EXCLUDED, isUnfollowed, ownExit, whenAny } from "../exits.js";
import { type Group } from "../question.js";
import { contextAfter, runChosen, type Reading, memberIn } from "../reading.js";
import { Blur } from "./blur.js";
import { cutLoop, type Head, type Heads, type Part } from "./cut-loop.js";
import { CutPaths, type Strategy } from "./cut-paths.js";
import { unknownOutcome } from "./element.js";
import { WIDEST, type EntryPoint } from "./entries.js";
import { Keys } from "./keys.js";
import { LockStep, Ordinals } from "./lock-step.js";
import { bodyOf, ELEMENT, isBody, ROOT, type Plan } from "./plan.js";
import { Run, type Summary, CHECKPOINTS, DOUBTED } from "./run.js";
import { Shapeless } from "./shape.js";
import { callFrom, recordCalls, replay, Summaries, type Call, blurred } from "./summaries.js";

/** The statements that all walks of one step may run between them. */
const EFFORT = 3_000_000;
/** Two sides are run again while one widens a head that the other has used. */
const MOST_RERUNS = 4;
/** The statements beyond which a call is slow. */
const SLOW = 60;
const FEW = 8;

/** Thrown for a function that cannot be run apart from its caller, as one that assigns through a parameter. */
export class Entangled extends Error {}

/** A run in progress. */
interface Scope {
  readonly run: Run;
  readonly side: SideName;
  readonly paths: CutPaths;
  readonly context: Context<Term>;
  /** Whether another run of the same function is compared with it. */
  readonly isCompared: boolean;
  /** Whether no comparison is under way, here or in any caller. */
  readonly isRough: boolean;
  readonly lockStep: LockStep | undefined;
  readonly ordinals: Ordinals;
  /** The functions that are running in it, of those that both sides have. */
  readonly functions: string[];
}

type Code = (scope: Scope) => Held;

interface Finished extends Pick<Summary, "result" | "end"> {
  readonly run: Run;
}

export class Walk {
  readonly #readings: Pair<Reading>;
  readonly #plan: Plan;
  readonly #modes: Modes;
  readonly #group: Group;
  readonly #summaries: Summaries;
  readonly #effort: Effort = { left: EFFORT };
  readonly #strictness = { asked: new Set<number>() };
  readonly #parts = new Map<Loop, Head["parts"]>();
  readonly #generals: Summaries;
  readonly #entangled = new Set<string>();
  /** The functions that have taken long enough to be worth a summary. */
  readonly #slow = new Set<string>();
  /** Whether the way to each change is followed exactly. */
  #isSharp = false;
  /** The modes that the step may be in. */
  #legal: Modes;
  #widest = Infinity;
  #names = 0;

  constructor(readings: Pair<Reading>, plan: Plan, modes: Modes, group: Group) {
    this.#readings = readings;
    this.#plan = plan;
    this.#modes = modes;
    this.#legal = modes;
    this.#group = group;
    const keys = new Keys(readings.old.state.ground.unknowns.input(`${OWN}item`, 32));
    this.#summaries = new Summaries(keys);
    this.#generals = new Summaries(keys);
  }

  get isSpent(): boolean {
    return this.#effort.left < 0;
  }

  /** From now on, no call that leads to a change is blurred. It says whether any could be before. */
  sharpen(): boolean {
    const wasSharp = this.#isSharp;
    this.#isSharp = true;
    return !wasSharp;
  }

  /**
   * Walks the inputs for which `given` holds: from the start of the prefix's code, or else from each of some
   * `entries`, in any state. After the plan has changed, what it leaves alone is not walked again.
   */
  from(given: Term, entries?: readonly EntryPoint[]): Run {
    for (const known of [this.#summaries, this.#generals])
      known.forget((name) => this.#plan.leadsToChange(name));
    this.#parts.clear();
    this.#widest = entries ? WIDEST : Infinity;
    const start = {
      name: "",
      isRough: true,
      args: [],
      start: this.#readings.old.state,
      modes: this.#modes,
      ranges: new Map(),
    };
    return this.#run(start, "old", {}, (scope) => {
      const { run } = scope;
      run.explorer.require(given, () => ownExit(EXCLUDED));
      this.#legal = run.explorer.facts.modes ?? this.#modes;
      for (const { routine, args, isDefined } of entries ?? []) {
        const code =
          (values: readonly Held[]): Code =>
          ({ context }) =>
            runRoutine({
              routine: routineIn(context.spec, routine.name) ?? routine,
              args: values.map((value) => ({ value })),
              caller: new Frame(context, [], true),
              span: routine.span,
            });
        const summary = this.#general(
          callFrom(run, { name: routine.name, args, isRough: true }, this.#modes),
          code,
          !isDefined,
        );
        if (!summary || summary.exits.some(isUnfollowed))
          return scope.paths.leave(`${routine.name} is not followed`);
        recordCalls(run, summary);
      }
      return entries
        ? NOTHING
        : this.#invoke(scope, ROOT, [], () => ({ context, side }) => {
            runChosen(context, this.#readings[side]);
            return NOTHING;
          });
    }).run;
  }

  #run(
    call: Call,
    side: SideName,
    how: { isCompared?: boolean; lockStep?: LockStep; isPlain?: boolean },
    code: Code,
  ): Finished {
    const { isCompared = false, lockStep, isPlain } = how;
    const explorer = new Explorer(this.#effort, false, call.modes);
    const layer = new Layer(call.start, explorer);
    const run = new Run(explorer, layer);
    layer.asked = this.#strictness.asked;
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
        : (invocation) => this.#call(scope, invocation),
      mayPassOver: (span) => !this.#plan.isOwnBranch(span),
      element: (operation) => this.#element(scope, operation),
      loop: isCompared && !lockStep ? undefined : (cutting) => cutLoop(run, paths, heads, cutting),
    };
    const paths: CutPaths = new CutPaths(run, isPlain ? {} : strategy);
    const context = contextAfter(this.#readings[side], paths, layer);
    const scope: Scope = {
      run,
      side,
      paths,
      context,
      isCompared,
      isRough: call.isRough && !isCompared,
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
      headFor: (loop, names) => ({ head: this.#headNamed(this.#newName(), loop), names }),
    };
  }

  /** A loop mostly changes what it changed the last time that it was met, which saves a pass. */
  #headNamed(name: string, loop: Loop): Head {
    const parts = this.#parts.get(loop) ?? new Map<number, Part>();
    this.#parts.set(loop, parts);
    return { name, parts, shapes: new Map(), version: 0 };
  }

  #newName(): string {
    return `${OWN}${this.#names++}`;
  }

  #call(scope: Scope, invocation: Invocation<Term>): Held | undefined {
    const { routine, args, span } = invocation;
    const { name } = routine;
    if (routineIn(scope.context.spec, name) !== routine) return undefined;
    const treatment = this.#plan.treatmentOf(name);
    if (treatment === "opened" && !scope.isCompared)
      scope.paths.leave(`${name} is called in a way that is not followed`, span);
    const isWorthIt =
      args.length === 0 || this.#plan.isDear(name) || (scope.isRough && this.#slow.has(name));
    const isApart = !this.#entangled.has(name) && this.#hasOwnOperands(scope);
    if (treatment !== "opened" && treatment !== "shared" && !isApart) throw new Entangled(name);
    if (treatment === "opened" || (treatment === "shared" && !(isWorthIt && isApart)))
      return this.#inline(scope, invocation);
    const isLeaf = scope.isRough && treatment === "shared" && this.#isLeaf(name);
    const values = args.map(({ value }) =>
      isLeaf ? plainly(scope, value, this.#plan.isLibrary(name)) : value,
    );
    const entangle = (): never => {
      this.#entangled.add(name);
      throw new Entangled(name);
    };
    try {
      return this.#invoke(
        scope,
        name,
        values,
        (given) => (own) => {
          const caller = new Frame(own.context, [], true);
          own.context.budget.depth = scope.context.budget.depth;
          const spied = given
            .slice(0, args.length)
            .map((value, at) => ({ value, origin: args[at]?.origin && { update: entangle } }));
          const result = runRoutine({
            routine: routineIn(own.context.spec, name) ?? entangle(),
            args: spied,
            caller,
            span,
          });
          return this.#hasOwnOperands(own) ? result : entangle();
        },
        args.map(({ origin }) => !!origin),
      );
    } catch (thrown) {
      if (!(thrown instanceof Entangled) || thrown.message !== name || treatment !== "shared")
        throw thrown;
      return this.#inline(scope, invocation);
    }
  }

  /** Such a function does much the same in every mode, so it is walked once for them all. */
  #isLeaf(name: string): boolean {
    return this.#plan.isLibrary(name) || !this.#plan.isDear(name);
  }

  #inline({ functions }: Scope, invocation: Invocation<Term>): Held {
    const { name } = invocation.routine;
    const { length } = functions;
    const { left } = this.#effort;
    if (this.#plan.isInBoth(name)) functions.push(name);
    try {
      return runRoutine(invocation);
    } finally {
      functions.length = length;
      if (left - this.#effort.left > SLOW) this.#slow.add(name);
    }
  }

  /** Whether no register operand has been assigned, so that another run can start from the same ones. */
  #hasOwnOperands({ context, side }: Scope): boolean {
    return [...context.operands].every(
      ([name, cell]) => cell === this.#readings[side].cells.get(name),
    );
  }

  #element(scope: Scope, operation: ElementOperation<Term>): Value | undefined {
    const { spec, instruction } = scope.context;
    if (!instruction || rolesOf(spec, instruction).sources.length !== operation.sources.length)
      return undefined;
    const argsOf = ({ sources, previous, fields, xlen }: ElementOperation<Term>): Held[] => [
      list<Term>(sources),
      list<Term>(previous),
      table<Term>(fields),
      SYMBOLIC.integer(xlen),
    ];
    const { span } = operation;
    if (operation.xlen > this.#widest) scope.paths.leave("an element is too wide", span);
    const held = this.#invoke(scope, ELEMENT, argsOf(operation), () => ({ run }) => {
      const { explorer, layer } = run;
      const which = memberIn(this.#group, layer.unknowns);
      const members = [...this.#group.entries()].filter(
        ([at]) => explorer.truthOf(equal(which, constant(at))) !== false,
      );
      for (const [at, steps] of members) {
        const treatment = this.#plan.treatmentOf(bodyOf(at));
        if (treatment === "shared") continue;
        const real = callFrom(
          run,
          { name: bodyOf(at), args: argsOf(operation), isRough: false },
          this.#modes,
        );
        const code =
          (given: readonly Held[]): Code =>
          ({ context, paths, side }) => {
            const numbers = (place: number) =>
              asItems(paths.resolve(given[place] ?? NOTHING), span).map((item) =>
                asNumeric(paths.resolve(item), span),
              );
            const own = {
              ...context,
              instruction: steps[side].instruction,
              scalarFields: fieldsOf(
                steps[side].instruction,
                layer.unknowns,
                steps[side].fieldsIn(layer.unknowns),
              ),
            };
            return runElement({
              ...operation,
              context: own,
              sources: numbers(0),
              previous: numbers(1),
            });
          };
        const general =
          treatment === "in step" && this.#general({ ...real, modes: this.#modes }, code);
        recordCalls(
          run,
          general || this.#summaryOf(real, code(real.args)),
          equal(which, constant(at)),
        );
      }
      run.hasUnknowns = true;
      return unknownOutcome(
        run,
        this.#newName(),
        instruction,
        operation,
        members.map(([, { old }]) => old.instruction),
      );
    });
    return scope.paths.resolve(held);
  }

  /** `arePlaces` says which arguments could be assigned through. */
  #invoke(
    scope: Scope,
    name: string,
    args: readonly Held[],
    codeFor: (args: readonly Held[]) => Code,
    arePlaces: readonly boolean[] = [],
  ): Held {
    const { run, side, lockStep, ordinals, paths } = scope;
    const places = arePlaces.includes(true) ? [text(arePlaces.join())] : [];
    const call = callFrom(
      run,
      { name, args: [...args, ...places], isRough: scope.isRough },
      this.#modes,
    );
    const mayBlur =
      scope.isRough &&
      name !== ROOT &&
      name !== ELEMENT &&
      this.#plan.treatmentOf(name) === "shared" &&
      args.length > 0 &&
      !(this.#isSharp && this.#plan.leadsToChange(name));
    const general = mayBlur
      ? this.#general(this.#isLeaf(name) ? { ...call, modes: this.#legal } : call, codeFor)
      : undefined;
    const rough =
      general && blurred(general, new Blur(this.#newName(), run.layer.unknowns, call.modes));
    const place = lockStep ? ordinals.next(name) : "";
    const partner =
      side === "new"
        ? lockStep?.partnerOf(run, place, call, this.#summaries, this.#strictness)
        : undefined;
    const summary = rough ?? partner ?? this.#summaryOf(call, codeFor(call.args));
    if (side === "old") lockStep?.made(run, place, summary);
    // Code that asks for a name may go on without it, and a summary would end there.
    if (
      paths.rescuers > 0 &&
      summary.exits.some((exit) => exit.kind === "fault" && exit.code === "unknown-name")
    )
      paths.leave(`${name} may lack a name`);
    return replay(run, summary);
  }

  /** The summary for any call of the same shape, from any state. Undefined if the arguments cannot be blurred. */
  #general(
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
    const own = blurredAs(this.#newName());
    return this.#generals.add(key, this.#summarise(own, codeFor(own.args)));
  }

  #summarise(call: Call, code: Code): Summary {
    const isShared = call.name === ELEMENT || this.#plan.treatmentOf(call.name) === "shared";
    const pair = isShared ? undefined : this.#compare(call, code);
    const { run, result, end } = pair?.old ?? this.#run(call, "old", {}, code);
    const runs = pair ? [run, pair.new.run] : [run];
    // What is not followed in a comparison has a claim of its own there, and so has each head.
    const isSettled = (exit: Exit): boolean =>
      !!pair && (isUnfollowed(exit) || (exit.kind === "trap" && !!exit.kept?.values));
    const summary = {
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
    return summary;
  }

  #summaryOf(call: Call, code: Code): Summary {
    return this.#summaries.find(call) ?? this.#summaries.add(call, this.#summarise(call, code));
  }

  #compare(call: Call, code: Code): Pair<Finished> {
    const { name } = call;
    const isPlain = isBody(name);
    const lockStep =
      !isPlain && this.#plan.treatmentOf(name) === "in step"
        ? new LockStep(name, this.#newName())
        : undefined;
    const how = { isCompared: true, lockStep, isPlain };
    for (let reruns = 0; ; reruns++) {
      lockStep?.restart();
      const old = this.#run(call, "old", how, code);
      const version = lockStep?.version;
      const pair = { old, new: this.#run(call, "new", how, code) };
      if (lockStep?.version !== version && reruns < MOST_RERUNS) continue;
      const strictness = { ...this.#strictness, hidesUndefined: isPlain };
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

/** An argument in one shape. With `isExact`, a number that follows from the modes, as a width does, is known. */
function plainly({ paths, run }: Scope, held: Held, isExact: boolean): Held {
  const value =
    held.kind === "choice" &&
    held.options.every((option) => option.value && isNumeric(option.value))
      ? paths.resolve(held)
      : held;
  const isFew =
    isExact &&
    value.kind === "integer" &&
    (run.explorer.facts.valuesOf(value.value)?.size ?? Infinity) <= FEW;
  return isFew ? { ...value, value: constant(paths.known(value.value, undefined)) } : value;
}

function routineIn({ functions }: Spec, name: string): Routine | undefined {
  const definition = functions.get(name);
  return definition && attempt([], () => routineOf(definition));
}

function claimsOf(
  pair: Pair<Finished>,
  lockStep: LockStep | undefined,
  strictness: Strictness,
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
  });
  const unfollowed = [behaviours.old, behaviours.new].map(({ exits }) => ({
    when: ONE,
    old: ZERO,
    new: whenAny(byKind(exits), isUnfollowed),
  }));
  return [...outcomes, ...results, ...unfollowed.filter((claim) => claim.new !== ZERO)];
}
