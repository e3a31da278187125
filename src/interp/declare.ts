import type { Declaration, Name } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";
import type { Frame } from "./frame.js";
import { LocalPlace, statePlace } from "./names.js";
import { list, sized, tagged, type Value } from "./value.js";
import { requireWidth } from "./widths.js";

/** Rule c-declarations. An array that has the name of some state describes that state. */
export function declare<N>({ type, declarators, span }: Declaration, frame: Frame<N>): void {
  const { paths, math } = frame;
  for (const { name, isArray, value } of declarators) {
    if (isArray && statePlace(frame.context, name.name, name.span)) continue;
    const width = widthOfType(type);
    if (width !== undefined && !isArray) {
      const zero = sized("bits", requireWidth(width, span), math.defined(math.zero));
      (frame.types ??= paths.variables()).set(name.name, zero);
    }
    const isScalar = width !== undefined || type === "int" || type === "bool";
    if (isScalar && !value && !isArray) continue;
    const place = new LocalPlace(frame, name.name, name.span);
    place.write(value ? frame.evaluate(value) : isArray ? list<N>([]) : unionOf(type, frame, name));
    const write = { target: name.name, value: place.held() };
    frame.context.observer?.statement?.(span, [write], undefined, frame);
  }
}

function widthOfType(type: string): number | undefined {
  const [, digits] = /^u?int([1-9]\d*)_t$/.exec(type) ?? [];
  return digits === undefined ? undefined : Number(digits);
}

/** Zero, as wide as the union's widest member. It computes as a plain number, as C's integers do. */
function unionOf<N>(type: string, { scope, math }: Frame<N>, { span }: Name): Value<N> {
  const unions = scope.filter((statement) => statement.kind === "union");
  const names = unions.map(({ name }) => name);
  const union =
    unions[names.indexOf(type)] ??
    fail("unknown-name", `${type} is not a type`, span, suggest(type, names));
  const lanes = new Map<string, number>();
  for (const member of union.members) {
    const width =
      widthOfType(member.type) ?? fail("unknown-name", `${member.type} has no width`, member.span);
    for (const { name } of member.declarators) lanes.set(name.name, width);
  }
  return tagged(math.field(requireWidth(Math.max(0, ...lanes.values()), span), math.zero), {
    lanes,
  });
}
