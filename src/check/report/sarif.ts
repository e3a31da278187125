import type { Source, Span } from "../../text/source.js";
import type { Finding } from "../finding.js";
import { regionOf } from "./json.js";

function artifact({ name }: Source): object {
  const path = name.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
  const uri = path.split("/").map(encodeURIComponent).join("/");
  return {
    uri: path.startsWith("/") ? `file://${uri}` : uri.replace(/^([A-Za-z])%3A\//, "file:///$1:/"),
  };
}

function region(span: Span): object {
  const { line, column, endLine, endColumn } = regionOf(span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function location(span: Span): object {
  return { physicalLocation: { artifactLocation: artifact(span.source), region: region(span) } };
}

/** A log in SARIF 2.1.0, as code scanning services read it. */
export function sarifOf(findings: readonly Finding[]): object {
  const codes = [...new Set(findings.map(({ code }) => code))].sort();
  const results = findings.map(
    ({ code, severity, message, span, hints = [], related = [], fix }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: severity,
      message: { text: [message, ...hints].join("\n") },
      locations: span ? [location(span)] : [],
      ...(related.length > 0 && {
        relatedLocations: related.map((other, id) => ({
          id,
          ...location(other.span),
          message: { text: other.message.replace(/ at$/, " here") },
        })),
      }),
      ...(fix &&
        span && {
          fixes: [
            {
              description: { text: fix.title },
              artifactChanges: [
                {
                  artifactLocation: artifact(span.source),
                  replacements: fix.edits.map((edit) => ({
                    deletedRegion: region(edit.span),
                    insertedContent: { text: edit.text },
                  })),
                },
              ],
            },
          ],
        }),
    }),
  );
  const rules = codes.map((id) => ({ id, shortDescription: { text: id.replaceAll("-", " ") } }));
  return {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "msb0", rules } }, columnKind: "utf16CodeUnits", results }],
  };
}
