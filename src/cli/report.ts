import type { Diagnostic } from "../text/diagnostic.js";
import { formatDiagnostic } from "../text/format-diagnostic.js";
import type { Terminal } from "./terminal.js";

const shown = new WeakMap<Terminal, WeakSet<Diagnostic>>();

export function report(terminal: Terminal, diagnostics: readonly Diagnostic[]): void {
  const seen = shown.get(terminal) ?? new WeakSet();
  shown.set(terminal, seen);
  for (const diagnostic of diagnostics) {
    seen.add(diagnostic);
    terminal.err(`${formatDiagnostic(diagnostic)}\n`);
  }
}

/** A faulty definition is reported as it loads, and the same fault is thrown when it is used. */
export function wasReported(terminal: Terminal, diagnostic: Diagnostic): boolean {
  return shown.get(terminal)?.has(diagnostic) ?? false;
}

/** Input that is past a limit has not been judged, so it exits 2 and not 1. */
export function isPastLimit(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity, code }) => severity === "error" && code === "limit");
}
