import type { CodeAction, Diagnostic, Range } from "vscode-languageserver";
import type { Finding } from "../check/finding.js";
import { locationOf, rangeOf } from "./places.js";
import type { Analysis } from "./workspace.js";

const SEVERITIES = { error: 1, warning: 2, note: 3 } as const;

export function diagnosticsOf(analysis: Analysis): Diagnostic[] {
  return analysis.diagnostics.map((finding) => diagnosticOf(analysis, finding));
}

/** A finding that lies in another file, or in none, is shown at the top and points there. */
function diagnosticOf(analysis: Analysis, finding: Finding): Diagnostic {
  const { severity, code, message, span, hints = [], related = [] } = finding;
  const { source } = analysis;
  const isHere = span?.source === source;
  const elsewhere = span && !isHere ? [{ span, message: "it is here" }] : [];
  return {
    range: rangeOf(analysis, isHere ? span : { source, start: 0, end: 0 }),
    severity: SEVERITIES[severity],
    code,
    source: "msb0",
    message: [message, ...hints].join("\n"),
    relatedInformation: [...elsewhere, ...related].map((other) => ({
      location: locationOf(analysis, other.span),
      message: other.message,
    })),
  };
}

/** The fixes for the findings on some lines. */
export function fixesIn(analysis: Analysis, { start, end }: Range): CodeAction[] {
  return analysis.diagnostics.flatMap((finding): CodeAction[] => {
    const { fix } = finding;
    if (!fix?.edits.every(({ span }) => span.source === analysis.source)) return [];
    const diagnostic = diagnosticOf(analysis, finding);
    if (diagnostic.range.end.line < start.line || diagnostic.range.start.line > end.line) return [];
    const edits = fix.edits.map(({ span, text }) => ({
      range: rangeOf(analysis, span),
      newText: text,
    }));
    const edit = { changes: { [analysis.document.uri]: edits } };
    return [{ title: fix.title, kind: "quickfix", diagnostics: [diagnostic], edit }];
  });
}
