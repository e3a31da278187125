import { ones } from "../../../bits/bits.js";
import type { Instruction, OperandKind, Register } from "../../../spec/model.js";
import { rolesOf } from "../../../spec/roles.js";
import { LIMITS } from "../../../text/limits.js";
import type { Term } from "../../ir/ir.js";
import { constant, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import { registerAt } from "../../start.js";
import type { Context, Raised } from "../frame.js";
import { cellOf, runInstruction } from "../instruction.js";
import { mergeHeld, mergeMarked } from "../merge.js";
import { Layer } from "../store.js";
import {
  asNumeric,
  asTable,
  field,
  isNumeric,
  isPresent,
  list,
  NOTHING,
  table,
  text,
  vector,
  type Held,
  type Numeric,
  type Value,
} from "../value.js";
import type { Arguments, Builtin } from "./arguments.js";

interface Private {
  readonly name: string;
  readonly register: Register;
  readonly index: Term;
}

/** The members of the record that is `element`'s last argument. */
function givenFields(args: Arguments, instruction: Instruction): Map<string, Value> {
  const given = new Map<string, Value>();
  for (const [name, held] of args.length > 3 ? asTable(args.value(3), args.at).members : []) {
    if (!isPresent(held, args.at.paths)) continue;
    const value = args.frame.resolve(held);
    const width = instruction.fields.get(name)?.width;
    given.set(name, value.kind === "integer" ? field(width, value.value) : value);
  }
  return given;
}

function element(args: Arguments): Value {
  const [outer, { at }] = [args.frame.context, args];
  const instruction = outer.instruction ?? at.fail("missing-input");
  const { sources, results, implicit } = rolesOf(outer.spec, instruction);
  const numbers = (position: number): Numeric[] =>
    args.items(position).map((item) => asNumeric(args.frame.resolve(item), at));
  const values = numbers(0);
  if (values.length !== sources.length) at.fail("wrong-arguments");
  const xlen = args.known(args.within(1, 1, LIMITS.width));
  const previous = args.length > 2 ? numbers(2) : [];
  const given = givenFields(args, instruction);

  const setup = new Layer(outer.store, at.paths);
  const pending = new Layer(setup, at.paths);
  const fields = new Map([...(outer.scalarFields ?? outer.fields), ...given]);
  const context: Context = {
    ...outer,
    xlen,
    fields,
    scalarFields: undefined,
    operands: new Map(),
    store: pending,
  };
  try {
    const outputs = [...results, ...implicit.keys()];
    const operands = [...new Set([...sources, ...outputs])].flatMap((name, position): Private[] => {
      const kind = instruction.fields.get(name) ?? implicit.get(name) ?? {};
      const register = outer.spec.registers.get(kind.file ?? "");
      if (!register) return [];
      const real = fields.get(name);
      const { number, index } = privateNumber(kind, register, position, real, given.has(name));
      if (index.low < 0n || index.high >= (register.count ?? 1))
        at.giveUp(`${name} may be no register of ${register.name}`);
      const value =
        values[sources.indexOf(name)] ?? previous[outputs.indexOf(name)] ?? field(1, ZERO);
      fields.set(name, number);
      if (kind.means === "contents")
        context.operands.set(name, cellOf(context, register, number, vector(xlen, value)));
      setup.write(register, index, value, constant(ones(register.width)));
      return [{ name, register, index }];
    });
    const [trap, reason] = trapIn(context, instruction);
    const computed = outputs.flatMap((name) =>
      operands.filter((operand) => operand.name === name).map((one) => resultOf(one, context)),
    );
    const { registers, stores } = pending.writes();
    const kept = new Map(registers);
    for (const { register, index } of operands)
      kept.delete(register.slot + args.known({ value: index }));
    const members = Object.entries({ results: list(computed), trap, reason });
    return { ...table(members), pending: { registers: kept, stores } };
  } finally {
    setup.isClosed = pending.isClosed = true;
  }
}

function resultOf({ name, register, index }: Private, { operands, store, xlen }: Context): Value {
  const [cell, stored] = [operands.get(name), store.read(register, index)];
  if (!cell) return vector(register.width, stored);
  const isByOperand = t.or(cell.isWritten.content, t.equal(store.assigned(register, index), ZERO));
  return vector(xlen, mergeMarked(isByOperand, cell.contents.content, stored));
}

function privateNumber(
  kind: OperandKind,
  register: Register,
  position: number,
  real: Value | undefined,
  isGiven: boolean,
): { number: Numeric; index: Term } {
  const each = kind.means === "bit" ? register.width : 1;
  const old = real && isNumeric(real) ? real.value : ZERO;
  const index = isGiven
    ? t.quotient(old, constant(each))
    : constant(Math.min(2 ** (kind.width ?? 5) / each, register.count ?? 1) - 1 - position);
  const number = t.add(t.multiply(index, constant(each)), t.remainder(old, constant(each)));
  return { number: field(kind.width, number), index };
}

type Caught = readonly [trap: Held, reason: Held];

function trapIn(context: Context, instruction: Instruction): Caught {
  const caught = ({ trap, reason = "" }: Raised): Caught => [text(trap), text(reason)];
  return context.paths.gather<Caught>(
    (jump) => {
      runInstruction({ ...context, catch: (raised) => jump(caught(raised)) }, instruction);
      return caught({ trap: "", reason: "" });
    },
    (condition, one, other) => [
      mergeHeld(condition, one[0], other[0]),
      mergeHeld(condition, one[1], other[1]),
    ],
  );
}

export const ELEMENT_BUILTINS: Record<string, Builtin> = {
  element,
  // A residual is of a run with no limit on elements.
  checkpoint: () => NOTHING,
  commit(args) {
    const { spec, store } = args.frame.context;
    const pending = asTable(args.value(0), args.at).pending ?? args.at.fail("wrong-kind");
    for (const [slot, written] of pending.registers) {
      const register = registerAt(spec, slot);
      if (register) store.write(register, constant(slot - register.slot), written, written.mask);
    }
    for (const each of pending.stores) store.save(each);
    return NOTHING;
  },
};
