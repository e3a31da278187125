import { range as knownRange } from "../../../interp/builtins/lists.js";
import type { Term } from "../../ir/ir.js";
import { ONE, ZERO } from "../../ir/make.js";
import { lift } from "../lift.js";
import type { Site } from "../site.js";
import { asTable, integer, isPresent, list, truth, type Value } from "../value.js";
import type { Builtin } from "./arguments.js";

export function range(first: Term, end: Term, stride: Term, at: Site): Value {
  return lift(knownRange(at.known(first), at.known(end), at.known(stride), at.span));
}

export const LIST_BUILTINS: Record<string, Builtin> = {
  range(args) {
    const bounds = Array.from({ length: args.length }, (_, at) => args.exact(at));
    for (const bound of bounds) args.at.requireDefined(bound);
    const [first = ZERO, end, stride = ONE] = bounds.map(({ value }) => value);
    return end ? range(first, end, stride, args.at) : range(ZERO, first, ONE, args.at);
  },
  has(args) {
    const member = asTable(args.value(0), args.at).members.get(args.text(1));
    return truth(isPresent(member, args.at.paths) ? ONE : ZERO);
  },
  len: (args) => integer(args.items(0).length),
  enumerate: (args) => list(args.items(0).map((item, at) => list([integer(at), item]))),
  reversed: (args) => list(args.items(0).toReversed()),
  copy: (args) => args.value(0),
  step_by(args) {
    const stride = args.known(args.within(1, 1, Number.MAX_SAFE_INTEGER));
    return list(args.items(0).filter((_, at) => at % stride === 0));
  },
};
