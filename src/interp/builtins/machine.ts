import { anyMarked } from "../../bits/operations.js";
import { Trap } from "../../machine/trap.js";
import { LIMITS } from "../../text/limits.js";
import { hex } from "../../text/numbers.js";
import { effectiveAddress, memoryPlace } from "../memory-place.js";
import { doubtfulIf } from "../place.js";
import { noteUndefined } from "../undefined.js";
import { NOTHING } from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";

/** Text, with the number after it in place of `{}`, or in hexadecimal in place of `{x}`. */
export function filledText<N>(args: Arguments<N>, at: number): { text: string; number?: bigint } {
  const text = args.text(at);
  if (args.length <= at + 1) return { text };
  const number = args.paths.example(args.numeric(at + 1).value);
  return { text: text.replace("{}", String(number)).replace("{x}", hex(number)), number };
}

export const MACHINE_BUILTINS: Record<string, Builtin> = {
  MEM: {
    takes: [2, 2],
    run(args) {
      const [address, size] = [args.numeric(0), args.count(1, 1, LIMITS.width / 8)];
      const { frame, paths, span } = args;
      const isMarked = anyMarked(args.math, effectiveAddress(frame.context, address));
      // Another address might have faulted, or changed other bytes.
      if (paths.decide(isMarked)) noteUndefined(frame.context, span);
      return doubtfulIf(isMarked, memoryPlace(frame.context, address, size, span));
    },
  },
  trap: {
    takes: [1, 3],
    run(args) {
      const { context, doubts } = args.frame;
      if (context.doubt > 0 || doubts > 0) noteUndefined(context, args.span);
      const reason = args.length > 1 ? filledText(args, 1) : undefined;
      throw new Trap(args.text(0), reason?.text, reason?.number);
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
