import { ONE_PATH } from "../interp/known/one-path.js";
import { bitLength, fits } from "../bits/bits.js";
import { withMember } from "../interp/body.js";
import { contextFor } from "../interp/known/context.js";
import { Frame } from "../interp/frame.js";
import { field, integer, truth } from "../interp/known/values.js";
import { isNumeric, list, tagged, type Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import type { Setting } from "../run/settings.js";
import { MAX_XLEN, type Instruction } from "../spec/model.js";
import { parseExpression } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { count, parseNumber } from "../text/numbers.js";
import { snippetText } from "../text/source.js";

/** Adds a setting such as `BO=12` or `RT.isvec=1` to a block's inputs. */
export function addInput(
  inputs: Map<string, Value>,
  setting: Setting,
  machine: Machine,
  instruction: Instruction | undefined,
): void {
  if (!/^[A-Za-z_]\w*(\.\w+)*$/.test(setting.key))
    fail("usage", `${setting.key} is not a name`, setting.name.span);
  const [name = "", ...members] = setting.key.split(".");
  const old = inputs.get(name);
  const given = inputValue(setting, machine, instruction);
  const isRenumbered = members.length === 0 && old && isNumeric(old) && isNumeric(given);
  inputs.set(
    name,
    isRenumbered ? tagged(given, old.tag) : withMember(ONE_PATH, old, members, given),
  );
}

/** A number has the width that the spec gives its name, or else the width of its digits. */
export function inputValue(
  { key, value }: Setting,
  machine: Machine,
  instruction: Instruction | undefined,
): Value {
  const { spec } = machine;
  const written = parseNumber(snippetText(value));
  if (!written)
    return new Frame(contextFor(spec, machine, new Map()), [], true).evaluate(
      parseExpression(value),
    );
  const declared = spec.inputs.get(key) ?? spec.inputs.get(key.replace(/^\w+\./, "*."));
  const operand = instruction?.fields.get(key) ?? spec.operands.get(key);
  if (bitLength(written.value) > LIMITS.width)
    fail("limit", `a value may have at most ${LIMITS.width} bits`, value.span);
  if (declared?.isMask) {
    return list(
      Array.from({ length: Math.max(MAX_XLEN, bitLength(written.value)) }, (_, at) =>
        truth(((written.value >> BigInt(at)) & 1n) === 1n),
      ),
    );
  }
  const width = declared?.width ?? operand?.width;
  if (width === undefined)
    return written.width === undefined
      ? integer(written.value)
      : field(written.width, written.value);
  if (fits(written.value, width)) return field(width, written.value);
  // A prefix reaches registers that the bare field cannot name.
  if (operand?.file !== undefined && written.value > 0n)
    return field(bitLength(written.value), written.value);
  return fail(
    "value-out-of-range",
    `${key} has ${count(width, "bit")}, which cannot hold ${written.value}`,
    value.span,
  );
}
