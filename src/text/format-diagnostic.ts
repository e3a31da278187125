import type { Diagnostic } from "./diagnostic.js";
import { printable } from "./printable.js";
import { linesOf, positionOf, type Span } from "./source.js";

/** A longer source line is shown as a window round the fault. */
const WINDOW = 120;

/** A diagnostic as a terminal shows it: the message, the place, and the line with the fault marked. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, code, message, span, hints = [], related = [] } = diagnostic;
  const margin = " ".repeat(Math.max(2, span ? String(positionOf(span).line).length : 0));
  return [
    `${severity}[${code}]: ${message}`,
    ...(span ? excerpt(span, margin) : []),
    ...related.map((other) => `${margin}= ${other.message} ${location(other.span)}`),
    ...hints.map((hint) => `${margin}= ${hint}`),
  ]
    .map(printable)
    .join("\n");
}

function location(span: Span): string {
  const { line, column } = positionOf(span);
  return `${span.source.name}:${line}:${column}`;
}

function excerpt(span: Span, margin: string): string[] {
  const { line, column } = positionOf(span);
  const whole = (
    linesOf(span.source)[line - 1 - (span.source.linesBefore ?? 0)]?.text ?? ""
  ).replaceAll("\t", " ");
  const from = whole.length > WINDOW ? Math.max(0, column - 1 - WINDOW / 3) : 0;
  const shown = whole.slice(from, from + WINDOW);
  const lead = column - 1 - from;
  const length = Math.max(1, Math.min(span.end - span.start, shown.length - lead));
  return [
    `${margin}┌─ ${location(span)}`,
    `${String(line).padStart(margin.length)}│ ${shown}`,
    `${margin}│ ${" ".repeat(lead)}${"^".repeat(length)}`,
  ];
}
