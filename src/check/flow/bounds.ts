import type { Expression } from "../../syntax/ast.js";
import { joinSpans, textOf } from "../../text/source.js";
import { fault, replacement, type Fix } from "../finding.js";
import { add, isFar, type Linear } from "./linear.js";
import type { Path } from "./path.js";
import type { Walk } from "./walk.js";

/** True, unless the number must lie outside a range or is known to reach outside it: then, where. */
export function isWithin(form: Linear, first: number, last: number, path: Path): true | bigint {
  const { low, high } = path.range(form);
  if (low > last) return low;
  if (high < first) return isFar(low) ? high : low;
  if ((low >= first && high <= last) || !path.isTight(form)) return true;
  return low < first ? low : high;
}

export interface Bounds {
  readonly base: Expression;
  readonly first: Expression;
  readonly last: Expression;
  readonly from: Linear;
  readonly to: Linear;
  /** The number of the base's first bit. */
  readonly origin: number;
  readonly width: number | undefined;
}

/** Reports a slice or an index that runs backwards or leaves its base. */
export function areBitsWithin(bounds: Bounds, walk: Walk, path: Path): boolean {
  const { base, first, last, from, to, origin, width } = bounds;
  const span = joinSpans(first.span, last.span);
  const [start, end] = [path.valueOf(from), path.valueOf(to)];
  const isFixed = start !== undefined && end !== undefined;
  const shown = first === last ? `${start}` : `${start}:${end}`;
  const written = isFixed ? shown : textOf(span);
  const final = width === undefined ? Infinity : origin + width - 1;
  if (isWithin(add(to, from, -1n), 0, Infinity, path) !== true) {
    const canSwap = isFixed && end >= origin && start <= final;
    const always = path.range(add(to, from, -1n)).high < 0n;
    walk.findings.push(
      fault("slice-reversed", `bits ${written} ${always ? "run" : "can run"} backwards`, span, {
        hints: ["bit 0 is the most significant, and the lower number comes first"],
        fix: canSwap ? replacement(span, `${textOf(last.span)}:${textOf(first.span)}`) : undefined,
      }),
    );
    return false;
  }
  const reached = [from, to].map((form) => isWithin(form, origin, final, path));
  const outside = reached.find((each) => each !== true);
  if (outside === undefined) return true;
  const name = textOf(base.span).replace(/^\((\w+)\)$/, "$1");
  const extent = width === undefined ? "starts at bit 0" : `has bits ${origin}:${final}`;
  const subject = first === last ? `bit ${written} is` : `bits ${written} are`;
  const message = isFixed
    ? `${subject} outside ${name}, which ${extent}`
    : `${written} can reach bit ${outside}, but ${name} ${extent}`;
  const code = first === last ? "index-out-of-range" : "slice-out-of-range";
  walk.findings.push(fault(code, message, span, advice(bounds, path)));
  return false;
}

function advice(
  { first, last, from, to, origin, width = 0 }: Bounds,
  path: Path,
): { hints?: string[]; fix?: Fix } {
  if (origin > 0 && path.range(from).low >= 0n && path.range(to).high < width) {
    const edits = [...new Set([first, last])].map((bound) => {
      const isLoose =
        bound.kind === "conditional" ||
        (bound.kind === "binary" && !/^[-+*/%]$/.test(bound.operator));
      const text = isLoose ? `(${textOf(bound.span)})` : textOf(bound.span);
      return {
        span: bound.span,
        text: bound.kind === "number" ? `${bound.value + BigInt(origin)}` : `${text}+${origin}`,
      };
    });
    const hints = [`its bits are numbered from ${origin}: add ${origin}`];
    return { hints, fix: { title: `add ${origin}`, edits } };
  }
  const size = Number(path.valueOf(add(to, from, -1n)) ?? 0n) + 1;
  const isPastEnd = (path.valueOf(to) ?? -1n) >= origin + width;
  return isPastEnd && size > 1 && size <= width
    ? { hints: [`the low ${size} bits are [${origin + width - size}:${origin + width - 1}]`] }
    : {};
}
