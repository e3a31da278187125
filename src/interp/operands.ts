import { concatenate, type Bits } from "../bits/bits.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Instruction, OperandKind } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseExpression } from "../syntax/parse.js";
import { Frame, type Cell, type Context } from "./frame.js";
import { asNumeric, field, isNumeric, tagged, vector, type Numeric, type Value } from "./value.js";

/** An instruction's fields as values, its constants among them. */
export function fieldValues(
  instruction: Instruction,
  fields: ReadonlyMap<string, bigint>,
): Map<string, Value> {
  const values = new Map<string, Value>();
  for (const [name, value] of instruction.constants)
    values.set(
      name,
      field(instruction.fields.get(name)?.width ?? (value >> 1n ? undefined : 1), value),
    );
  for (const [name, kind] of instruction.fields) {
    const value = fields.get(name);
    if (value !== undefined || !values.has(name)) values.set(name, field(kind.width, value ?? 0n));
  }
  return values;
}

/** Rule operands-first: every register operand is read before the body runs. */
export function readOperands(context: Context, kinds: ReadonlyMap<string, OperandKind>): void {
  for (const [name, kind] of kinds) {
    const number = context.fields.get(name);
    if (number && isNumeric(number)) readOperand(context, name, kind, number);
  }
  if (!context.instruction) return;
  for (const [name, kind] of rolesOf(context.spec, context.instruction).implicit) {
    if (!kind.implicit || context.operands.has(name)) continue;
    const number = new Frame(context, [], true).evaluate(
      parseExpression(kind.implicit),
      "register",
    );
    readOperand(context, name, kind, asNumeric(number, kind.implicit.span));
  }
}

function readOperand(
  context: Context,
  name: string,
  { file, means }: OperandKind,
  number: Numeric,
): void {
  const register = file === undefined ? undefined : context.spec.registers.get(file);
  if (!register || (means !== "contents" && means !== "pair")) return;
  const size = means === "pair" ? 2 : 1;
  if (number.value < 0n || number.value + BigInt(size) > (register.count ?? 1)) {
    throw new Trap(
      ILLEGAL_INSTRUCTION,
      `${name} is register ${number.value}, which ${register.name} does not have`,
    );
  }
  const part = (at: number): Bits =>
    vector(register.width, context.store.read(register.slot + Number(number.value) + at));
  // Inside an element, a register is as wide as the element.
  const width =
    context.xlen === register.width || register.width !== 64 ? register.width : context.xlen;
  const contents =
    size === 1 ? vector(width, part(0)) : vector(2 * register.width, concatenate(part(0), part(1)));
  context.operands.set(name, cellOf(name, register, number, contents, size));
}

export function cellOf(
  name: string,
  register: Cell["register"],
  number: Numeric,
  contents: Numeric,
  size = 1,
): Cell {
  return {
    name,
    register,
    size,
    number,
    contents: tagged(contents, { number, attributes: number.tag?.attributes }),
    isWritten: false,
  };
}
