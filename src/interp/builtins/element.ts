import { selected } from "../../bits/arrange.js";
import { ones } from "../../bits/bits.js";
import { Trap } from "../../machine/trap.js";
import type { Instruction, OperandKind, Register, Spec } from "../../spec/model.js";
import { registerAt } from "../../spec/registers.js";
import { rolesOf } from "../../spec/roles.js";
import { error, fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { memoise } from "../../text/memoise.js";
import { count } from "../../text/numbers.js";
import { Interrupt } from "../body.js";
import { contextWith, type Context, type ElementOperation } from "../frame.js";
import { runInstruction } from "../instruction.js";
import type { Numbers } from "../numbers.js";
import { addOperand } from "../operands.js";
import type { RegisterWrite } from "../state.js";
import { asNumeric, asTable, isNumeric, list, NOTHING, tableOf, text } from "../value.js";
import type { Held, Numeric, Value } from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

/** An operand of one element, in a register that no real operand of it uses. */
interface Private<N> {
  readonly name: string;
  readonly register: Register;
  readonly index: N;
}

/** An instruction's register operands, each with its place among them all, the sources and the outputs. */
const operandsOf = memoise((spec: Spec) =>
  memoise((instruction: Instruction) => {
    const { sources, results, implicit } = rolesOf(spec, instruction);
    const outputs = [...results, ...implicit.keys()];
    const operands = [...new Set([...sources, ...outputs])].flatMap((name, at) => {
      const kind = instruction.fields.get(name) ?? implicit.get(name) ?? {};
      const register = spec.registers.get(kind.file ?? "");
      const [source, output] = [sources.indexOf(name), outputs.indexOf(name)];
      return register ? [{ name, kind, register, at, source, output }] : [];
    });
    return { sources, outputs, operands };
  }),
);

/**
 * `element(sources, width, previous, fields)` runs the current instruction's body once, on values
 * in place of its register operands. `previous` is what its results held, and `fields` replaces
 * some of its fields. Nothing that the body does is committed.
 */
function element<N>(args: Arguments<N>): Value<N> {
  const { paths, span } = args;
  const numbers = (at: number): Numeric<N>[] =>
    args.items(at).map((item) => asNumeric(paths.resolve(item), span));
  const operation = {
    context: args.frame.context,
    sources: numbers(0),
    xlen: args.count(1, 1, LIMITS.width),
    previous: args.length > 2 ? numbers(2) : [],
    fields: args.length > 3 ? asTable(args.value(3), span).members : new Map(),
    span,
  };
  return paths.cuts?.element(operation) ?? runElement(operation);
}

/** Gives a record of the `results`, the `trap` and its `reason`, which holds the writes to commit. */
export function runElement<N>(operation: ElementOperation<N>): Value<N> {
  const { context: outer, sources: values, xlen, previous, span } = operation;
  const { paths } = outer;
  const { math } = paths;
  const instruction =
    outer.instruction ??
    fail(
      "missing-input",
      "there is no instruction here to run an element of",
      span,
      "name one with --as",
    );
  const { sources, operands: planned, outputs } = operandsOf(outer.spec)(instruction);
  if (values.length !== sources.length) {
    const wanted = count(sources.length, "register");
    fail("wrong-arguments", `${instruction.name} reads ${wanted}, not ${values.length}`, span);
  }
  const given = givenFields(operation, instruction);

  const fields = new Map<string, Value<N>>();
  (outer.scalarFields ?? outer.fields).forEach((value, name) => fields.set(name, value));
  given.forEach((value, name) => fields.set(name, value));
  const setup = outer.state.layer();
  const context = contextWith(outer, fields, {
    xlen,
    operands: paths.cells(),
    state: setup.layer(),
  });
  try {
    const operands = planned.map(({ name, kind, register, at, source, output }): Private<N> => {
      const position = given.has(name) ? undefined : at;
      const { number, index } = privateNumber(math, kind, register, fields.get(name), position);
      if (math.isWithin(index, 0, (register.count ?? 1) - 1) !== math.one)
        paths.giveUp(error("index-out-of-range", `${name} is outside ${register.name}`, span));
      const value =
        (source >= 0 && values[source]) || (output >= 0 && previous[output]) || math.truth(false);
      fields.set(name, number);
      if (kind.means === "contents")
        addOperand(context, name, register, number, math.vector(xlen, value));
      setup.write(register, index, value, math.of(ones(register.width)));
      return { name, register, index };
    });
    outer.observer?.element?.(values, context);
    const { members } = asTable(paths.resolve(trapIn(context, instruction)), span);
    const computed = [];
    for (const name of outputs)
      for (const operand of operands)
        if (operand.name === name) computed.push(resultOf(operand, context));
    const { registers, stores } = context.state.writes();
    const slots = operands.map(
      ({ register, index }) => register.slot + Number(paths.known(index, span)),
    );
    const kept = new Map<number, RegisterWrite<N>>();
    registers.forEach((write, slot) => slots.includes(slot) || kept.set(slot, write));
    const told = new Map<string, Held<N>>().set("results", list<N>(computed));
    members.forEach((member, name) => told.set(name, member));
    const outcome = tableOf(told, { registers: kept, stores });
    outer.observer?.outcome?.(outcome);
    return outcome;
  } finally {
    setup.close?.();
    context.state.close?.();
    context.operands.close?.();
  }
}

function givenFields<N>(
  { context: { paths }, fields }: ElementOperation<N>,
  instruction: Instruction,
): Map<string, Value<N>> {
  const { math } = paths;
  const given = new Map<string, Value<N>>();
  for (const [name, held] of fields) {
    if (!paths.present(held)) continue;
    const value = paths.resolve(held);
    const width = instruction.fields.get(name)?.width;
    given.set(name, value.kind === "integer" ? math.field(width, value.value) : value);
  }
  return given;
}

/** Counts down from the highest number that a scalar field holds. With no `position`, the number is kept. */
function privateNumber<N>(
  math: Numbers<N>,
  kind: OperandKind,
  register: Register,
  real: Value<N> | undefined,
  position: number | undefined,
): { number: Numeric<N>; index: N } {
  const size = kind.means === "bit" ? register.width : 1;
  const highest = Math.min(2 ** (kind.width ?? 5) / size, register.count ?? 1) - 1;
  if (size === 1 && position !== undefined) {
    const index = math.of(highest - position);
    return { number: math.field(kind.width, index), index };
  }
  const old = real && isNumeric(real) ? real.value : math.zero;
  const each = math.of(size);
  const index = position === undefined ? math.quotient(old, each) : math.of(highest - position);
  const number = math.add(math.multiply(index, each), math.remainder(old, each));
  return { number: math.field(kind.width, number), index };
}

/** Runs the body, and gives a record of its `trap` and `reason`. Both are empty if it has none. */
function trapIn<N>(context: Context<N>, instruction: Instruction): Held<N> {
  const told = (trap = "", reason = ""): Value<N> =>
    tableOf<N>(new Map<string, Held<N>>().set("trap", text(trap)).set("reason", text(reason)));
  return context.paths.gather(
    () => {
      runInstruction(context, instruction);
      return told();
    },
    (thrown) => (thrown instanceof Trap ? told(thrown.trap, thrown.reason) : undefined),
  );
}

/** A body may write a result by its operand, or by its register. */
function resultOf<N>(
  { name, register, index }: Private<N>,
  { operands, state, xlen, paths: { math } }: Context<N>,
): Value<N> {
  const cell = operands.get(name);
  const stored = state.read(register, index);
  if (!cell) return math.vector(register.width, stored);
  const isUntouched = math.equal(state.assigned(register, index), math.zero);
  const isByOperand = math.or(cell.isWritten, isUntouched);
  return math.vector(xlen, selected(math, isByOperand, cell.contents, stored));
}

export const ELEMENT_BUILTINS: Record<string, Builtin> = {
  element: { takes: [2, 4], run: element },
  // The state is now one from which the instruction can be resumed, and an element is about to run.
  checkpoint: {
    takes: [0, 0],
    run({ frame: { context } }) {
      if (context.paths.cuts) context.paths.cuts.checkpoint();
      else if (context.control && context.control.elements-- <= 0) throw new Interrupt();
      return NOTHING;
    },
  },
  commit: {
    takes: [1, 1],
    run(args) {
      const { spec, state, observer } = args.frame.context;
      const { pending } = asTable(args.value(0), args.span);
      if (!pending) fail("wrong-kind", "commit takes what element gave", args.span);
      for (const [slot, written] of pending.registers) {
        const register = registerAt(spec, slot);
        if (register)
          state.write(register, args.math.of(slot - register.slot), written, written.mask);
      }
      for (const store of pending.stores) state.save(store);
      for (const patch of pending.patches ?? []) state.patch?.(patch);
      observer?.commit?.(pending);
      return NOTHING;
    },
  },
};
