import { Trap } from "../../machine/trap.js";
import { LIMITS } from "../../text/limits.js";
import { doubtful } from "../place.js";
import { memoryPlace } from "../state-places.js";
import { NOTHING, truth } from "../value.js";
import type { Builtin } from "./builtin.js";

export const MACHINE_BUILTINS: Record<string, Builtin> = {
  MEM: {
    takes: [2, 2],
    run(args) {
      const [address, size] = [args.numeric(0), args.within(1, 1, LIMITS.width / 8)];
      const place = memoryPlace(args.frame.context, address, Number(size.value), args.span);
      return address.marks !== 0n ? doubtful(place) : place;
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
      const tag = args.text(0);
      const element = args.length > 1 ? Number(args.exact(1).value) : undefined;
      args.frame.context.observer?.note?.(tag, element);
      return NOTHING;
    },
  },
  assigned: {
    takes: [1, 1],
    run: (args) => truth(args.frame.locate(args.expression(0)).isAssigned()),
  },
};
