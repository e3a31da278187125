// How a statement came to be assembled: through which macros, repeats and includes.
import type { Located } from "../syntax/assembly-text.js";
import { callsTo, type Call, type ExpandedSpan } from "../text/calls.js";
import { throwIfAny, type Diagnostic } from "../text/diagnostic.js";

/** A longer chain of calls is shown by its two ends. */
const MOST_CALLS_SHOWN = 6;

/** The same text, with every place in it marked as reached through `call`. */
export function calledFrom({ text, locate }: Located, call: Call, isChanged = false): Located {
  const expanded = isChanged ? text : undefined;
  return {
    text,
    locate: (from, to): ExpandedSpan => {
      const span: ExpandedSpan = locate(from, to);
      const { source, start, end } = span;
      return { source, start, end, call, expanded: expanded ?? span.expanded };
    },
  };
}

/** Adds the calls that led to a diagnostic's place. */
export function withCalls(diagnostic: Diagnostic): Diagnostic {
  const span: ExpandedSpan | undefined = diagnostic.span;
  if (!span?.call) return diagnostic;
  const calls = callsTo(span);
  const { related = [], hints = [] } = diagnostic;
  return {
    ...diagnostic,
    related: [
      ...related,
      ...calls.toSpliced(MOST_CALLS_SHOWN - 1, calls.length - MOST_CALLS_SHOWN),
    ],
    hints: span.expanded ? [`the statement expands to: ${span.expanded}`, ...hints] : hints,
  };
}

/** Throws any faults, in the order of the text. One that is met again and again is reported once. */
export function throwInOrder(faults: readonly Diagnostic[]): void {
  const distinct = new Map<string, { fault: Diagnostic; path: number[] }>();
  for (const fault of faults) {
    const { span, message } = fault;
    const calls = callsTo(span);
    const path = [span, ...calls.map((call) => call.span)]
      .map((each) => each?.start ?? 0)
      .toReversed();
    // The passes of a repeat have one place, whatever their values.
    const key = `${path.join()} ${calls.length > 0 ? span?.source.name : message}`;
    if (!distinct.has(key)) distinct.set(key, { fault, path });
  }
  const compare = (a: readonly number[], b: readonly number[]): number =>
    a.map((start, at) => start - (b[at] ?? start)).find(Boolean) ?? a.length - b.length;
  throwIfAny(
    [...distinct.values()]
      .toSorted((a, b) => compare(a.path, b.path))
      .map(({ fault }) => withCalls(fault)),
  );
}
