import type { Expression } from "../syntax/ast.js";
import { allStatements } from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import type { Source, Span } from "../text/source.js";
import { analyse } from "./flow/analyse.js";
import { describe, isSized, type Type } from "./flow/shape.js";
import type { Unit } from "./unit.js";

export interface Inferred {
  readonly span: Span;
  /** Undefined for a value that has no width, or whose width depends on the path. */
  readonly width: number | undefined;
  /** Such as `32 bits`, or `32 bits, or a number with no width`. */
  readonly description: string;
}

const typesIn = memoise((unit: Unit): ReadonlyMap<Expression, readonly Type[]> => {
  const types = new Map<Expression, Type[]>();
  analyse(unit, undefined, (expression, { kind, width }) => {
    const seen = types.get(expression) ?? [];
    if (!seen.some((type) => type.kind === kind && type.width === width))
      types.set(expression, [...seen, { kind, width }]);
  });
  return types;
});

/** What is known of the innermost expression at an offset, with XLEN at 64. */
export function widthAt(
  units: readonly Unit[],
  source: Source,
  offset: number,
): Inferred | undefined {
  const holds = (span: Span): boolean =>
    span.source === source && span.start <= offset && offset < span.end;
  const [innermost] = units
    .filter(({ statements }) => allStatements(statements).some(({ span }) => holds(span)))
    .flatMap((unit) => [...typesIn(unit)])
    .filter(([{ span }]) => holds(span))
    .toSorted(
      ([{ span: one }], [{ span: other }]) => one.end - one.start - (other.end - other.start),
    );
  if (!innermost) return undefined;
  const [{ span }, types] = innermost;
  const descriptions = types.map(describe);
  if (descriptions.includes(undefined)) return undefined;
  const widths = new Set(types.map((type) => (isSized(type) ? type.width : undefined)));
  const [width] = widths.size === 1 ? widths : [];
  return { span, width, description: [...new Set(descriptions)].join(", or ") };
}
