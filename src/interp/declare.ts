import type { Declaration } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";
import type { Frame } from "./frame.js";
import { LocalPlace, statePlace } from "./names.js";
import { requireWidth } from "./operators.js";
import { list, numeric, tagged, type Value } from "./value.js";

/** Rule c-declarations. An array that has the name of some state describes that state. */
export function declare({ type, declarators, span }: Declaration, frame: Frame): void {
  for (const { name, isArray, value } of declarators) {
    if (isArray && statePlace(frame.context, name.name, name.span)) continue;
    const width = widthOfType(type);
    if (width !== undefined && !isArray)
      (frame.widths ??= new Map()).set(name.name, requireWidth(width, span));
    const isScalar = width !== undefined || type === "int" || type === "bool";
    const initial = value
      ? frame.evaluate(value)
      : isArray
        ? list([])
        : isScalar
          ? undefined
          : unionOf(type, frame, name);
    if (!initial) continue;
    const place = new LocalPlace(frame, name.name, name.span);
    place.write(initial);
    const write = { target: name.name, value: place.read() };
    frame.context.observer?.statement?.(span, [write], undefined, frame);
  }
}

function widthOfType(type: string): number | undefined {
  const [, digits] = /^u?int([1-9]\d*)_t$/.exec(type) ?? [];
  return digits === undefined ? undefined : Number(digits);
}

/** Zero, as wide as the union's widest member. It computes as a plain number, as C's integers do. */
function unionOf(
  type: string,
  frame: Frame,
  { span }: Declaration["declarators"][number]["name"],
): Value {
  const unions = frame.scope.filter((statement) => statement.kind === "union");
  const union =
    unions.find(({ name }) => name === type) ??
    fail(
      "unknown-name",
      `${type} is not a type`,
      span,
      suggest(
        type,
        unions.map(({ name }) => name),
      ),
    );
  const lanes = new Map(
    union.members.flatMap((member) =>
      member.declarators.map(
        ({ name }) =>
          [
            name.name,
            widthOfType(member.type) ??
              fail("unknown-name", `${member.type} has no width`, member.span),
          ] as const,
      ),
    ),
  );
  return tagged(numeric("field", requireWidth(Math.max(0, ...lanes.values()), span), 0n, 0n), {
    lanes,
  });
}
