// One walk over a prefixed step, in every mode at once. It follows the old side. At each function that
// differs it runs both from where it stands, notes the claims that would make them the same, and goes on.
import { runRoutine } from "../../interp/call.js";
import { Frame, type ElementOperation, type Invocation } from "../../interp/frame.js";
import { asItems, asNumeric, isNumeric, list, NOTHING, table, text } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import { equal } from "../../ir/terms.js";
import { routineOf, type Routine } from "../../spec/functions.js";
import type { Spec } from "../../spec/model.js";
import { stateKeys } from "../../spec/registers.js";
import { rolesOf } from "../../spec/roles.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { SYMBOLIC, type Held, type Value } from "../../specialise/symbolic/value.js";
import { attempt } from "../../text/diagnostic.js";
import type { Pair } from "../../text/pair.js";
import { EXCLUDED, isUnfollowed, ownExit } from "../exits.js";
import type { Group } from "../question.js";
import { memberIn, runChosen, type Reading } from "../reading.js";
import { Blur } from "./blur.js";
import { runMember, unknownOutcome } from "./element.js";
import { WIDEST, type EntryPoint } from "./entries.js";
import { bodyOf, ELEMENT, isBody, ROOT, type Plan } from "./plan.js";
import { Run } from "./run.js";
import { blurred, callFrom, recordCalls, replay, type Call } from "./summaries.js";
import { Summariser, type Code, type Scope } from "./summariser.js";

/** The statements beyond which a call is slow. */
const SLOW = 60;
const FEW = 8;

/** Thrown for a function that cannot be run apart from its caller, as one that assigns through a parameter. */
export class Entangled extends Error {}

export class Walk {
  readonly #readings: Pair<Reading>;
  readonly #plan: Plan;
  readonly #modes: Modes;
  readonly #group: Group;
  readonly #summariser: Summariser;
  /** The slot of the register that holds the vector's length. */
  readonly #length: number;
  readonly #entangled = new Set<string>();
  /** The functions that have taken long enough to be worth a summary. */
  readonly #slow = new Set<string>();
  /** Whether the way to each change is followed exactly. */
  #isSharp = false;
  /** The modes that the step may be in. */
  #legal: Modes;
  #widest = Infinity;
  /** Whether the body runs wherever the sides are compared, and does not give unknowns. */
  #runsBody = false;

  constructor(readings: Pair<Reading>, plan: Plan, modes: Modes, group: Group) {
    this.#readings = readings;
    this.#plan = plan;
    this.#modes = modes;
    this.#legal = modes;
    this.#group = group;
    this.#length =
      stateKeys(readings.old.spec).get(readings.old.prefix.length.toLowerCase())?.slot ?? NaN;
    this.#summariser = new Summariser(readings, plan, {
      call: (scope, invocation) => this.#call(scope, invocation),
      element: (scope, operation) => this.#element(scope, operation),
    });
  }

  get unwatched(): ReadonlySet<string> {
    return this.#summariser.unwatched;
  }

  get isSharp(): boolean {
    return this.#isSharp;
  }

  get isSpent(): boolean {
    return this.#summariser.effort.left < 0;
  }

  /** From now on, no call that leads to a change is blurred. It says whether any could be before. */
  sharpen(): boolean {
    const wasSharp = this.#isSharp;
    this.#isSharp = true;
    return !wasSharp;
  }

  /**
   * From now on the body is run, so that the sides may differ in what it ignores, and in when they
   * commit what it does not write. It says whether that is new, and can be done.
   */
  runBody(): boolean {
    if (this.#runsBody || this.#group.length > 1 || this.#plan.compared.some(isBody)) return false;
    this.#summariser.forget((name) => this.#plan.uses(name, "element"));
    return (this.#runsBody = true);
  }

  /** Whether comparing a function has rested on an induction. */
  hasCutLoopIn(name: string): boolean {
    return this.#summariser.inducted.has(name);
  }

  /**
   * Walks the inputs for which `given` holds: from the start of the prefix's code, or else from each of some
   * `entries`, in any state. After the plan has changed, what it leaves alone is not walked again.
   */
  from(given: Term, entries?: readonly EntryPoint[]): Run {
    this.#summariser.forget((name) => this.#plan.leadsToChange(name));
    this.#widest = entries ? WIDEST : Infinity;
    const start: Call = {
      name: "",
      detail: "rough",
      args: [],
      start: this.#readings.old.state,
      modes: this.#modes,
      ranges: new Map(),
    };
    return this.#summariser.run(start, "old", {}, (scope) => {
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
        const summary = this.#summariser.general(
          callFrom(run, { name: routine.name, args, detail: "rough" }, this.#modes),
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

  #call(scope: Scope, invocation: Invocation<Term>): Held | undefined {
    const { routine, args, span } = invocation;
    const { name } = routine;
    if (routineIn(scope.context.spec, name) !== routine) return undefined;
    const treatment = this.#plan.treatmentOf(name);
    if (treatment === "opened" && !scope.isCompared)
      scope.paths.leave(`${name} is called in a way that is not followed`, span);
    const isWorthIt =
      args.length === 0 || this.#plan.isDear(name) || (mayBlurIn(scope) && this.#slow.has(name));
    const isApart = !this.#entangled.has(name) && this.#hasOwnOperands(scope);
    if (treatment !== "opened" && treatment !== "shared" && !isApart) throw new Entangled(name);
    if (treatment === "opened" || (treatment === "shared" && !(isWorthIt && isApart)))
      return this.#inline(scope, invocation);
    const isLeaf = mayBlurIn(scope) && treatment === "shared" && this.#isLeaf(name);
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
    const { left } = this.#summariser.effort;
    if (this.#plan.isInBoth(name)) functions.push(name);
    try {
      return runRoutine(invocation);
    } finally {
      functions.length = length;
      if (left - this.#summariser.effort.left > SLOW) this.#slow.add(name);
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
    if (this.#runsBody && !mayBlurIn(scope))
      return runMember(this.#group[0][scope.side], operation, scope.run.layer.unknowns);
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
          { name: bodyOf(at), args: argsOf(operation), detail: "exact" },
          this.#modes,
        );
        const code =
          (given: readonly Held[]): Code =>
          ({ context, paths, side }) => {
            const numbers = (place: number) =>
              asItems(paths.resolve(given[place] ?? NOTHING), span).map((item) =>
                asNumeric(paths.resolve(item), span),
              );
            const own = { ...operation, context, sources: numbers(0), previous: numbers(1) };
            return runMember(steps[side], own, layer.unknowns);
          };
        const general =
          treatment === "in step" &&
          this.#summariser.general({ ...real, modes: this.#modes }, code);
        recordCalls(
          run,
          general || this.#summariser.summaryOf(real, code(real.args)),
          equal(which, constant(at)),
        );
      }
      run.hasUnknowns = true;
      return unknownOutcome(
        run,
        this.#summariser.newName(),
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
    const detail = !scope.isCompared ? scope.detail : this.#isSharp ? "exact" : "steered";
    const places = arePlaces.includes(true) ? [text(arePlaces.join())] : [];
    const call = callFrom(run, { name, args: [...args, ...places], detail }, this.#modes);
    const mayBlur =
      mayBlurIn(scope) &&
      name !== ROOT &&
      name !== ELEMENT &&
      this.#plan.treatmentOf(name) === "shared" &&
      args.length > 0 &&
      !(this.#isSharp && this.#plan.leadsToChange(name));
    const general = mayBlur
      ? this.#summariser.general(
          { ...call, detail: "rough", modes: this.#isLeaf(name) ? this.#legal : call.modes },
          codeFor,
        )
      : undefined;
    const isSteering =
      detail === "steered" &&
      general?.end.registers.get(this.#length)?.[1] !==
        general?.start.registers.get(this.#length)?.[1];
    const rough = isSteering
      ? undefined
      : general &&
        blurred(general, new Blur(this.#summariser.newName(), run.layer.unknowns, call.modes));
    const place = lockStep ? ordinals.next(name) : "";
    const partner =
      side === "new"
        ? lockStep?.partnerOf(
            run,
            place,
            call,
            this.#summariser.summaries,
            this.#summariser.strictness,
          )
        : undefined;
    const summary = rough ?? partner ?? this.#summariser.summaryOf(call, codeFor(call.args));
    if (side === "old") lockStep?.made(run, place, summary);
    // Code that asks for a name may go on without it, and a summary would end there.
    if (
      paths.rescuers > 0 &&
      summary.exits.some((exit) => exit.kind === "fault" && exit.code === "unknown-name")
    )
      paths.leave(`${name} may lack a name`);
    return replay(run, summary);
  }
}

const mayBlurIn = ({ isCompared, detail }: Scope): boolean => !isCompared && detail !== "exact";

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
