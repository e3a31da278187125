// Runs whose outcome the architecture leaves open in a way that marks on bits cannot show.
import type { Diagnostic } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import type { Frame, Observer } from "./frame.js";

/** By this note a run says that the architecture does not define what happens. */
export const UNDEFINED = "undefined";

/** Marks cannot cover the passes that another value would have run, or a trap that it would have spared. */
export function doubtPasses<N>(frame: Frame<N>): void {
  frame.doubts++;
  frame.context.budget.contacts++;
  frame.context.observer?.note?.(UNDEFINED);
}

/** An observer that also says when it hears that note. */
export function onUndefined<N>(observer: Observer<N> | undefined, hear: () => void): Observer<N> {
  return {
    ...observer,
    note(tag, element) {
      if (tag === UNDEFINED) hear();
      observer?.note?.(tag, element);
    },
  };
}

export function undefinedOutcome(what: string, span: Span | undefined): Diagnostic {
  return {
    severity: "warning",
    code: "undefined-outcome",
    message: `the architecture does not define what ${what} does here`,
    span,
    hints: ["the result is only one of those allowed, even in bits that are not marked undefined"],
  };
}
