import { error } from "../../text/diagnostic.js";
import { KNOWN } from "../known/values.js";
import { NOTHING } from "../value.js";
import type { Arguments, Builtin } from "./builtin.js";
import { filledText } from "./machine.js";

/** Code that is compiled or proved has no way to tell whoever runs it. */
function requireInterpreter<N>({ math, paths, span }: Arguments<N>): void {
  if (!Object.is(math, KNOWN)) paths.giveUp(error("missing-input", "it needs the board", span));
}

export const BOARD_BUILTINS: Record<string, Builtin> = {
  // The code that follows needs the time, or may change which interrupt is due.
  synchronise_clock: {
    takes: [0, 0],
    run(args) {
      requireInterpreter(args);
      args.frame.context.observer?.synchronise?.();
      return NOTHING;
    },
  },
  warn_user: {
    takes: [1, 2],
    run(args) {
      requireInterpreter(args);
      args.frame.context.observer?.warn?.(filledText(args, 0).text);
      return NOTHING;
    },
  },
};
