import { anyMarked } from "../../bits/operations.js";
import { Trap } from "../../machine/trap.js";
import { LIMITS } from "../../text/limits.js";
import { memoryPlace } from "../memory-place.js";
import { doubtfulIf } from "../place.js";
import { NOTHING } from "../value.js";
import type { Builtin } from "./builtin.js";

export const MACHINE_BUILTINS: Record<string, Builtin> = {
  MEM: {
    takes: [2, 2],
    run(args) {
      const [address, size] = [args.numeric(0), args.count(1, 1, LIMITS.width / 8)];
      const place = memoryPlace(args.frame.context, address, size, args.span);
      return doubtfulIf(anyMarked(args.math, address), place);
    },
  },
  trap: {
    takes: [1, 2],
    run(args) {
      throw new Trap(args.text(0), args.length > 1 ? args.text(1) : undefined);
    },
  },
  note: {
    takes: [1, 2],
    run(args) {
      const { paths, frame, span } = args;
      const tag = args.text(0);
      const element = args.length > 1 ? Number(paths.example(args.exact(1).value)) : undefined;
      frame.context.observer?.note?.(tag, element);
      paths.record?.({ kind: "note", span, tag });
      return NOTHING;
    },
  },
  assigned: {
    takes: [1, 1],
    run: (args) => args.math.truth(args.frame.locate(args.expression(0)).isAssigned()),
  },
};
