import type { Frame } from "../interp/frame.js";
import { isDeclaringSlice } from "../interp/shapes.js";
import { Trap } from "../machine/trap.js";
import type { Block, Expression, Statement } from "../syntax/ast.js";
import { blocksOf, inputsOf, operandsOf, targetsOf } from "../syntax/walk.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";

/** `SVRMmode.ALL` for a chain of members on a name. */
function pathOf(expression: Expression): string | undefined {
  if (expression.kind === "name") return expression.name;
  const base = expression.kind === "member" ? pathOf(expression.base) : undefined;
  return base !== undefined && expression.kind === "member"
    ? `${base}.${expression.member.name}`
    : undefined;
}

/** The names that a block reads before it assigns them, and for which `frame` has no value. */
export function missingInputs(block: Block, frame: Frame): string[] {
  const [assigned, missing] = [new Set<string>(), new Set<string>()];
  const isMissing = (expression: Expression): boolean => {
    const faults: Diagnostic[] = [];
    try {
      attempt(faults, () => frame.evaluate(expression));
    } catch (thrown) {
      if (!(thrown instanceof Trap)) throw thrown;
    }
    return faults[0]?.code === "unknown-name";
  };
  const isFieldOf = (base: Expression, index: Expression): boolean =>
    index.kind === "name" &&
    frame.context.spec.registers.get(pathOf(base) ?? "")?.fields.has(index.name.toLowerCase()) ===
      true;
  const read = (expression: Expression): void => {
    const path = pathOf(expression);
    if (path === undefined) {
      const isNamedBit =
        expression.kind === "index" && isFieldOf(expression.base, expression.index);
      if (!isNamedBit) for (const inner of operandsOf(expression)) read(inner);
    } else if (!assigned.has(path.split(".")[0] ?? "") && isMissing(expression)) missing.add(path);
  };
  const visit = (statement: Statement): void => {
    if (statement.kind === "function") return;
    if (statement.kind === "while") statement.start.forEach(visit);
    inputsOf(statement).forEach(read);
    for (const target of targetsOf(statement)) {
      const declares = target.kind === "member" || isDeclaringSlice(target);
      const whole =
        declares && target.base.kind === "name" && isMissing(target.base) ? target.base : target;
      if (whole.kind === "name") assigned.add(whole.name);
      else for (const inner of operandsOf(whole)) read(inner);
    }
    blocksOf(statement).flat().forEach(visit);
  };
  block.forEach(visit);
  return [...missing];
}
