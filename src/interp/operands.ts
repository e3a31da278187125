import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import type { Instruction, OperandKind, Register, Spec } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseExpression } from "../syntax/parse.js";
import { memoise } from "../text/memoise.js";
import { interned } from "./code.js";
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

/** An operand that is read from a register before the body runs. */
interface Operand {
  readonly name: string;
  readonly kind: OperandKind;
  readonly register: Register;
}

const operandsAmong = memoise((spec: Spec) =>
  memoise((kinds: ReadonlyMap<string, OperandKind>): readonly Operand[] =>
    [...kinds].flatMap(([name, kind]) => {
      const register = spec.registers.get(kind.file ?? "");
      const isRead = register && (kind.means === "contents" || kind.means === "pair");
      return isRead ? [{ name: interned(name), kind, register }] : [];
    }),
  ),
);

/** Rule operands-first: every register operand is read before the body runs. */
export function readOperands<N>(
  context: Context<N>,
  kinds: ReadonlyMap<string, OperandKind>,
): void {
  const { spec, instruction, fields, operands } = context;
  const among = operandsAmong(spec);
  for (const operand of among(kinds)) {
    const number = fields.get(operand.name);
    if (number && isNumeric(number)) readOperand(context, operand, number);
  }
  const implicit = instruction && rolesOf(spec, instruction).implicit;
  if (!implicit?.size) return;
  for (const operand of among(implicit)) {
    const code = operand.kind.implicit;
    if (!code || operands.get(operand.name)) continue;
    const number = new Frame(context, [], true).evaluate(parseExpression(code), "register");
    readOperand(context, operand, asNumeric(number, code.span));
  }
}

function readOperand<N>(
  context: Context<N>,
  { name, kind, register }: Operand,
  number: Numeric<N>,
): void {
  const { spec, paths, state, xlen } = context;
  const { math } = paths;
  const size = kind.means === "pair" ? 2 : 1;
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
