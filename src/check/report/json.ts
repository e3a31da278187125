import { diagnosticJson, type DiagnosticJson } from "../../text/diagnostic-json.js";
import { positionOf, type Span } from "../../text/source.js";
import type { Checked } from "../check.js";
import type { Finding } from "../finding.js";
import type { CheckedBlock } from "../page/check-page.js";

export interface Region {
  readonly line: number;
  readonly column: number;
  /** The position just past the end. */
  readonly endLine: number;
  readonly endColumn: number;
}

export interface FindingJson extends DiagnosticJson, Partial<Region> {
  readonly hints?: readonly string[];
  readonly related?: readonly (Region & { readonly file: string; readonly message: string })[];
  readonly fix?: {
    readonly title: string;
    readonly edits: readonly (Region & { readonly text: string })[];
  };
}

export interface CheckJson {
  readonly diagnostics: readonly FindingJson[];
  readonly blocks: readonly {
    file: string;
    line: number;
    kind: CheckedBlock["kind"];
    parsed: boolean;
    use: string;
  }[];
  readonly tables: readonly { file: string; line: number; use: string }[];
}

export function regionOf(span: Span): Region {
  const end = positionOf({ ...span, start: span.end });
  return { ...positionOf(span), endLine: end.line, endColumn: end.column };
}

function findingJson(finding: Finding): FindingJson {
  const { span, hints, related, fix } = finding;
  return {
    ...diagnosticJson(finding),
    ...(span && regionOf(span)),
    ...(hints?.length && { hints }),
    ...(related?.length && {
      related: related.map((other) => ({
        file: other.span.source.name,
        ...regionOf(other.span),
        message: other.message,
      })),
    }),
    ...(fix && {
      fix: {
        title: fix.title,
        edits: fix.edits.map(({ span: at, text }) => ({ ...regionOf(at), text })),
      },
    }),
  };
}

export function checkJson(
  findings: readonly Finding[],
  { blocks, tables }: Pick<Checked, "blocks" | "tables">,
): CheckJson {
  return {
    diagnostics: findings.map(findingJson),
    blocks: blocks.map(({ span, kind, isParsed, use }) => ({
      file: span.source.name,
      line: positionOf(span).line,
      kind,
      parsed: isParsed,
      use,
    })),
    tables: tables.map(({ span, use }) => ({
      file: span.source.name,
      line: positionOf(span).line,
      use,
    })),
  };
}
