// Rule calls: the block's own functions, then the spec's, then built-ins, then `FILE(n)`.
import { routineIn, routineOf, type Routine } from "../spec/functions.js";
import type { Spec } from "../spec/model.js";
import type { Block, Call, Expression } from "../syntax/ast.js";
import { fail, throwIfAny } from "../text/diagnostic.js";
import { textOf } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { Arguments, prepareArguments, type Builtin } from "./builtins/builtin.js";
import { BUILTINS, PURE_BUILTINS } from "./builtins/index.js";
import { gathered } from "./code.js";
import type { Frame, Code, Preparer, Argument } from "./frame.js";
import { invoke, prepareInvocation, requireCount } from "./invoke.js";
import { statePlace } from "./names.js";
import { preparePick } from "./pick-register.js";
import { ComputedPlace, Constant, Place } from "./place.js";
import { isFile, OperandPlace } from "./register-places.js";
import { asNumeric, type Held } from "./value.js";

export { invoke, runRoutine, within } from "./invoke.js";

/** A call whose name has been looked up. */
interface Linked<N> {
  readonly held: Code<N, Held<N>>;
  readonly place: Code<N, Place<N>>;
}

export function prepareCall<N>(call: Call, prepare: Preparer<N>): Code<N, Held<N>> {
  const site = new CallSite(call, prepare);
  return (frame) => site.linkedFor(frame).held(frame);
}

export function prepareCallPlace<N>(call: Call, prepare: Preparer<N>): Code<N, Place<N>> {
  const site = new CallSite(call, prepare);
  return (frame) => site.linkedFor(frame).place(frame);
}

/** Looks a call's name up, and does so again only under another spec or in another scope. */
class CallSite<N> {
  readonly #call: Call;
  readonly #prepare: Preparer<N>;
  #last: { spec: Spec; scope: Block; routine: Routine | undefined; linked: Linked<N> } | undefined;

  constructor(call: Call, prepare: Preparer<N>) {
    this.#call = call;
    this.#prepare = prepare;
  }

  linkedFor(frame: Frame<N>): Linked<N> {
    const last = this.#last;
    return last?.spec === frame.context.spec && last.scope === frame.scope
      ? last.linked
      : this.#link(frame);
  }

  #link(frame: Frame<N>): Linked<N> {
    const routine = routineNamed(this.#call.callee.name, frame);
    const isSame = this.#last?.routine === routine;
    const linked = (isSame && this.#last?.linked) || link(this.#call, routine, this.#prepare);
    this.#last = { spec: frame.context.spec, scope: frame.scope, routine, linked };
    return linked;
  }
}

function link<N>(call: Call, routine: Routine | undefined, prepare: Preparer<N>): Linked<N> {
  if (routine) return linkRoutine(routine, call, prepare);
  const builtin = BUILTINS.get(call.callee.name);
  return builtin ? linkBuiltin(builtin, call, prepare) : linkFile(call, prepare);
}

export function routineNamed<N>(
  name: string,
  { scope, context: { spec } }: Pick<Frame<N>, "scope" | "context">,
): Routine | undefined {
  const own = routineIn(scope, name);
  if (own) return own;
  const definition = spec.functions.get(name);
  if (spec.broken.size > 0 && !spec.instructions.has(name)) throwIfAny(spec.broken.get(name) ?? []);
  return definition && routineOf(definition);
}

/** Reading its place calls the function, once. Assigning to it calls `set_NAME`. */
function linkRoutine<N>(
  routine: Routine,
  { callee: { name }, args, span }: Call,
  prepare: Preparer<N>,
): Linked<N> {
  const held = prepareInvocation(routine, argumentsFor(routine, args, prepare), span, prepare);
  const place = (frame: Frame<N>): Place<N> => {
    let result: Held<N> | undefined;
    return new ComputedPlace(frame.paths, span, {
      label: () => textOf(span),
      held: () => (result ??= held(frame)),
      write(value) {
        const hint = `a function set_${name} would take the value`;
        const setter =
          routineNamed(`set_${name}`, frame) ??
          fail("not-assignable", `${name}(…) cannot be assigned`, span, hint);
        const given = argumentsFor(setter, args, prepare).map((argument) => argument(frame));
        invoke(setter, [...given, { value }], frame, span);
      },
    });
  };
  return { held, place };
}

function linkBuiltin<N>({ takes, run }: Builtin, call: Call, prepare: Preparer<N>): Linked<N> {
  const { callee, args, span } = call;
  requireCount(callee.name, takes, args.length, span);
  const prepared = prepareArguments(call, prepare);
  const contacts = PURE_BUILTINS.has(callee.name) ? 0 : 1;
  const resultIn = (frame: Frame<N>): Held<N> | Place<N> => {
    frame.context.budget.contacts += contacts;
    return run(new Arguments(prepared, frame));
  };
  return {
    held(frame) {
      const result = resultIn(frame);
      return "kind" in result ? result : result.held();
    },
    place(frame) {
      const result = resultIn(frame);
      return result instanceof Place ? result : new Constant(frame.paths, result, span);
    },
  };
}

function linkFile<N>(call: Call, prepare: Preparer<N>): Linked<N> {
  const { callee, args, span } = call;
  const { name } = callee;
  const pick = preparePick(args[0] ?? call, span, prepare);
  const place = (frame: Frame<N>): Place<N> => {
    const file = statePlace(frame.context, name, callee.span);
    if (isFile(file)) {
      requireCount(name, [1, 1], args.length, span);
      return pick(file, frame);
    }
    const hint = suggest(name, [...frame.context.spec.functions.keys(), ...BUILTINS.keys()]);
    return fail("unknown-name", `there is no function ${name}`, callee.span, hint);
  };
  return { held: (frame) => place(frame).held(), place };
}

function argumentsFor<N>(
  { parameters }: Routine,
  args: readonly Expression[],
  prepare: Preparer<N>,
): Code<N, Argument<N>>[] {
  return args.map((arg, at) => {
    const isNumber = parameters[at]?.takes === "number";
    if (isNumber || (arg.kind !== "name" && arg.kind !== "member" && arg.kind !== "index")) {
      const hold = isNumber ? exactly(arg, prepare) : prepare.hold(arg);
      return (frame) => ({ value: hold(frame), origin: undefined });
    }
    const locate = prepare.locate(arg);
    return (frame) => {
      const origin = locate(frame);
      const isCopy = origin instanceof OperandPlace || origin instanceof Constant;
      return { value: origin.held(), origin: isCopy ? undefined : origin };
    };
  });
}

function exactly<N>(expression: Expression, prepare: Preparer<N>): Code<N, Held<N>> {
  const read = prepare.evaluate(expression, "exact");
  return gathered(prepare, (frame) => {
    const { value, marks } = asNumeric(read(frame), expression.span);
    return frame.math.integer(value, marks);
  });
}
