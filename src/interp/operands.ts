import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Instruction, OperandKind, Register } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseExpression } from "../syntax/parse.js";
import { Frame, type Context } from "./frame.js";
import type { Numbers } from "./numbers.js";
import { readMany } from "./state.js";
import { annotated, asNumeric, isNumeric, type Numeric, type Sized, type Value } from "./value.js";

/** An instruction's fields as values, its constants among them. `missing` gives any other that is not given. */
export function fieldValues<N>(
  math: Numbers<N>,
  instruction: Instruction,
  given: ReadonlyMap<string, N | bigint>,
  missing: (name: string, kind: OperandKind) => N = () => math.zero,
): Map<string, Value<N>> {
  const values = new Map<string, Value<N>>();
  for (const [name, value] of instruction.constants) {
    const width = instruction.fields.get(name)?.width ?? (value >> 1n ? undefined : 1);
    values.set(name, math.field(width, math.of(value)));
  }
  for (const [name, kind] of instruction.fields) {
    const value = given.get(name) ?? (values.has(name) ? undefined : missing(name, kind));
    if (value !== undefined) values.set(name, math.field(kind.width, math.of(value)));
  }
  return values;
}

/** Rule operands-first: every register operand is read before the body runs. */
export function readOperands<N>(
  context: Context<N>,
  kinds: ReadonlyMap<string, OperandKind>,
): void {
  for (const [name, kind] of kinds) {
    const number = context.fields.get(name);
    if (number && isNumeric(number)) readOperand(context, name, kind, number);
  }
  if (!context.instruction) return;
  for (const [name, kind] of rolesOf(context.spec, context.instruction).implicit) {
    if (!kind.implicit || context.operands.get(name)) continue;
    const frame = new Frame(context, [], true);
    const number = frame.evaluate(parseExpression(kind.implicit), "register");
    readOperand(context, name, kind, asNumeric(number, kind.implicit.span));
  }
}

function readOperand<N>(
  context: Context<N>,
  name: string,
  { file, means }: OperandKind,
  number: Numeric<N>,
): void {
  const { spec, paths, state, xlen } = context;
  const { math } = paths;
  const register = file === undefined ? undefined : spec.registers.get(file);
  if (!register || (means !== "contents" && means !== "pair")) return;
  const size = means === "pair" ? 2 : 1;
  const last = (register.count ?? 1) - size;
  if (!paths.decide(math.isWithin(number.value, 0, last))) {
    const wanted = `register ${paths.example(number.value)}`;
    throw new Trap(
      ILLEGAL_INSTRUCTION,
      `${name} is ${wanted}, which ${register.name} does not have`,
    );
  }
  const contents = readMany(math, state, register, math.clamp(number.value, 0, last), size);
  // Inside an element, a register is as wide as the element.
  const width = size === 1 && register.width === spec.widths.xlen ? xlen : contents.width;
  addOperand(context, name, register, number, math.vector(width, contents), size);
}

export function addOperand<N>(
  { operands, paths }: Context<N>,
  name: string,
  register: Register,
  number: Numeric<N>,
  bits: Sized<N>,
  size = 1,
): void {
  const contents = annotated(bits, undefined, { number, attributes: number.tag?.attributes });
  operands.set(name, { name, register, size, number, contents, isWritten: paths.math.zero });
}
