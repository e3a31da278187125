import { ones } from "../../bits/bits.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import type { Instruction, OperandKind, Register } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { count } from "../../text/numbers.js";
import { Interrupt } from "../body.js";
import type { Context } from "../frame.js";
import { runInstruction } from "../instruction.js";
import { cellOf } from "../operands.js";
import {
  asNumeric,
  asTable,
  field,
  isNumeric,
  list,
  NOTHING,
  table,
  text,
  vector,
  type Numeric,
  type Value,
} from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

/** An operand of one element, in a register that no real operand of it uses. */
interface Private {
  readonly name: string;
  readonly register: Register;
  readonly slot: number;
}

/**
 * `element(sources, width, previous, fields)` runs the current instruction's body once, on values
 * in place of its register operands. `previous` is what its results held, and `fields` replaces
 * some of its fields. Nothing that the body does is committed.
 */
function element(args: Arguments): Value {
  const outer = args.frame.context;
  const instruction =
    outer.instruction ??
    fail(
      "missing-input",
      "there is no instruction here to run an element of",
      args.span,
      "name one with --as",
    );
  const { sources, results, implicit } = rolesOf(outer.spec, instruction);
  const values = args.items(0).map((item) => asNumeric(item, args.span));
  if (values.length !== sources.length) {
    fail(
      "wrong-arguments",
      `${instruction.name} reads ${count(sources.length, "register")}, not ${values.length}`,
      args.span,
    );
  }
  const xlen = Number(args.within(1, 1, LIMITS.width).value);
  const previous = args.length > 2 ? args.items(2).map((item) => asNumeric(item, args.span)) : [];
  const given =
    args.length > 3 ? asTable(args.value(3), args.span).members : new Map<string, Value>();

  const [setup, fields] = [new Overlay(outer.store), new Map(outer.scalarFields ?? outer.fields)];
  const pending = new Overlay(setup);
  const context: Context = {
    ...outer,
    xlen,
    fields,
    scalarFields: undefined,
    control: undefined,
    operands: new Map(),
    store: pending,
  };
  for (const [name, value] of given) {
    const width = instruction.fields.get(name)?.width;
    fields.set(
      name,
      isNumeric(value) && value.kind === "integer" ? field(width, value.value) : value,
    );
  }
  const outputs = [...results, ...implicit.keys()];
  const operands = [...new Set([...sources, ...outputs])].flatMap((name, at): Private[] => {
    const kind = instruction.fields.get(name) ?? implicit.get(name) ?? {};
    const register = outer.spec.registers.get(kind.file ?? "");
    if (!register) return [];
    const { number, index } = privateNumber(kind, register, at, fields.get(name), given.has(name));
    const value = values[sources.indexOf(name)] ?? previous[outputs.indexOf(name)] ?? field(1, 0n);
    fields.set(name, number);
    if (kind.means === "contents")
      context.operands.set(name, cellOf(name, register, number, vector(xlen, value)));
    setup.write(register.slot + index, value, ones(register.width));
    return [{ name, register, slot: register.slot + index }];
  });

  const trap = trapIn(context, instruction);
  const resultOf = ({ name, register, slot }: Private): Value => {
    const cell = context.operands.get(name);
    const isByOperand = cell && (cell.isWritten || !pending.registers.has(slot));
    return isByOperand
      ? vector(xlen, cell.contents)
      : vector(cell ? xlen : register.width, pending.read(slot));
  };
  const computed = outputs.flatMap((name) =>
    operands.filter((operand) => operand.name === name).map(resultOf),
  );
  for (const { slot } of operands) pending.registers.delete(slot);
  return {
    ...table([
      ["results", list(computed)],
      ["trap", text(trap?.trap ?? "")],
      ["reason", text(trap?.reason ?? "")],
    ]),
    pending,
  };
}

/** Counts down from the highest number that a scalar field holds. A number that was given is kept. */
function privateNumber(
  kind: OperandKind,
  register: Register,
  at: number,
  real: Value | undefined,
  isGiven: boolean,
): { number: Numeric; index: number } {
  const each = kind.means === "bit" ? register.width : 1;
  const old = real && isNumeric(real) ? Number(real.value) : 0;
  const index = isGiven
    ? Math.floor(old / each)
    : Math.min(2 ** (kind.width ?? 5) / each, register.count ?? 1) - 1 - at;
  return { number: field(kind.width, BigInt(index * each + (old % each))), index };
}

function trapIn(context: Context, instruction: Instruction): Trap | undefined {
  try {
    runInstruction(context, instruction);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Trap) return thrown;
    throw thrown;
  }
}

export const ELEMENT_BUILTINS: Record<string, Builtin> = {
  element: { takes: [2, 4], run: element },
  // The state is now one from which the instruction can be resumed, and an element is about to run.
  checkpoint: {
    takes: [0, 0],
    run({ frame: { context } }) {
      if (context.control && context.control.elements-- <= 0) throw new Interrupt();
      return NOTHING;
    },
  },
  commit: {
    takes: [1, 1],
    run(args) {
      const { pending } = asTable(args.value(0), args.span);
      if (!pending) fail("wrong-kind", "commit takes what element gave", args.span);
      pending.commit(args.frame.context.store);
      return NOTHING;
    },
  },
};
