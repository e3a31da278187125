import type { Diagnostic } from "./diagnostic.js";
import { positionOf } from "./source.js";

/** A diagnostic as `--json` and the library give it. The place is absent if no text is at fault. */
export interface DiagnosticJson {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly severity: "error" | "warning" | "note";
  readonly code: string;
  readonly message: string;
}

export function diagnosticJson({ severity, code, message, span }: Diagnostic): DiagnosticJson {
  return { ...(span && { file: span.source.name, ...positionOf(span) }), severity, code, message };
}
