import { LIMITS } from "../../../text/limits.js";
import { raise } from "../frame.js";
import { anyMarked } from "../marked.js";
import { doubtfulIf } from "../place.js";
import { memoryPlace } from "../state-places.js";
import { NOTHING, truth } from "../value.js";
import type { Builtin } from "./arguments.js";

export const MACHINE_BUILTINS: Record<string, Builtin> = {
  MEM(args) {
    const [address, size] = [args.numeric(0), args.known(args.within(1, 1, LIMITS.width / 8))];
    return doubtfulIf(anyMarked(address), memoryPlace(args.frame.context, address, size, args.at));
  },
  trap: (args) =>
    raise(args.frame.context, {
      trap: args.text(0),
      reason: args.length > 1 ? args.text(1) : undefined,
    }),
  note(args) {
    const tag = args.text(0);
    if (args.length > 1) args.exact(1);
    args.at.paths.record({ kind: "note", span: args.at.span, tag });
    return NOTHING;
  },
  assigned: (args) => truth(args.frame.locate(args.expression(0)).isAssigned()),
};
