import type { CheckCode } from "./check-codes.js";
import type { Span } from "./source.js";

/** Every kind of message. The spellings are stable: scripts and vectors name them. */
export type DiagnosticCode =
  // Text that cannot be read
  | "syntax"
  | "yaml-syntax"
  | "invalid-spec"
  | "invalid-table"
  | "invalid-state"
  | "invalid-vector"
  | "no-vectors"
  | "invalid-elf"
  | "unreadable-file"
  | "unwritable-file"
  | "usage"
  | "limit"
  | "internal"
  // Pages laid over a spec
  | "took-over"
  | "link-not-found"
  | "unread-qualifier"
  // Pseudocode that fails as it runs
  | "unknown-name"
  | "missing-input"
  | "unread-input"
  | "wrong-kind"
  | "wrong-arguments"
  | "not-assignable"
  | "width-mismatch"
  | "unsized-value"
  | "value-out-of-range"
  | "index-out-of-range"
  | "slice-out-of-range"
  | "slice-reversed"
  | "division-by-zero"
  | "hole"
  | "endless-loop"
  | "undefined-outcome"
  | "not-modelled"
  // Assembly
  | "unknown-mnemonic"
  | "wrong-operand"
  | "wrong-qualifier"
  | "unknown-symbol"
  | "no-encoding"
  | "encoding-overlap"
  | CheckCode;

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly code: DiagnosticCode;
  readonly message: string;
  /** Absent only where no text is at fault, as for a file that is not there. */
  readonly span?: Span;
  readonly hints?: readonly string[];
  /** Other places that explain this one: the call that led here, or the other side of a clash. */
  readonly related?: readonly { readonly span: Span; readonly message: string }[];
}

/** Thrown for any fault in what a user gave. Any other exception is a fault in msb0. */
export class DiagnosticError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map((diagnostic) => diagnostic.message).join("\n"));
    this.name = "DiagnosticError";
    this.diagnostics = diagnostics;
  }
}

export function error(
  code: DiagnosticCode,
  message: string,
  span?: Span,
  ...hints: readonly (string | undefined)[]
): Diagnostic {
  const given = hints.filter((hint) => hint !== undefined);
  return { severity: "error", code, message, span, hints: given };
}

export function fail(...parts: Parameters<typeof error>): never {
  throw new DiagnosticError([error(...parts)]);
}

/** The result of `action`, or undefined once its faults have been added to `diagnostics`. */
export function attempt<T>(diagnostics: Diagnostic[], action: () => T): T | undefined {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    diagnostics.push(...thrown.diagnostics);
    return undefined;
  }
}

export function throwIfAny(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) throw new DiagnosticError(diagnostics);
}
