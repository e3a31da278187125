// Places in text that was reached through macros, repeats or includes.
import type { Span } from "./source.js";

/** The statement that brought others in, with words such as "included from". */
export interface Call {
  readonly span: ExpandedSpan;
  readonly message: string;
}

export interface ExpandedSpan extends Span {
  readonly call?: Call;
  /** The whole statement, if arguments were put into it. */
  readonly expanded?: string | undefined;
}

/** Innermost first. */
export function callsTo(span: ExpandedSpan | undefined): Call[] {
  return span?.call ? [span.call, ...callsTo(span.call.span)] : [];
}
