import { callsTo } from "./calls.js";
import type { Diagnostic } from "./diagnostic.js";
import { positionOf, type Span } from "./source.js";

/** A diagnostic as `--json` and the library give it. The place is absent if no text is at fault. */
export interface DiagnosticJson {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  readonly message: string;
  /** In assembly, the macros, repeats and includes that led to the place, innermost first. */
  readonly calls?: readonly { file: string; line: number; column: number; message: string }[];
}

export function diagnosticJson({ severity, code, message, span }: Diagnostic): DiagnosticJson {
  const calls = callsTo(span).map((call) => ({ ...placeOf(call.span), message: call.message }));
  return {
    ...(span && placeOf(span)),
    severity,
    code,
    message,
    ...(calls.length > 0 && { calls }),
  };
}

function placeOf(span: Span): { file: string; line: number; column: number } {
  return { file: span.source.name, ...positionOf(span) };
}
