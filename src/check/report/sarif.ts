import type { Source, Span } from "../../text/source.js";
import type { Finding } from "../finding.js";
import { regionOf } from "./json.js";

function artifact({ name, isBundled }: Source, packageRoot: string): object {
  // A relative name would be looked for in the user's repository.
  const path = (isBundled ? packageRoot + name : name)
    .replaceAll("\\", "/")
    .replace(/^(\.\/)+/, "");
  const uri = path.split("/").map(encodeURIComponent).join("/");
  return {
    uri: path.startsWith("/") ? `file://${uri}` : uri.replace(/^([A-Za-z])%3A\//, "file:///$1:/"),
  };
}

function region(span: Span): object {
  const { line, column, endLine, endColumn } = regionOf(span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}

/** A single brace would begin a placeholder, such as `{0}` (SARIF 3.11.5). */
const messageOf = (text: string): object => ({ text: text.replace(/[{}]/g, "$&$&") });

/** A log in SARIF 2.1.0, as code scanning services read it. `packageRoot` ends in a separator. */
export function sarifOf(findings: readonly Finding[], packageRoot: string): object {
  const location = (span: Span): object => ({
    physicalLocation: {
      artifactLocation: artifact(span.source, packageRoot),
      region: region(span),
    },
  });
  const codes = [...new Set(findings.map(({ code }) => code))].sort();
  const results = findings.map(
    ({ code, severity, message, span, hints = [], related = [], fix }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code),
      level: severity,
      message: messageOf([message, ...hints].join("\n")),
      locations: span ? [location(span)] : [],
      ...(related.length > 0 && {
        relatedLocations: related.map((other, id) => ({
          id,
          ...location(other.span),
          message: messageOf(other.message.replace(/ at$/, " here")),
        })),
      }),
      ...(fix &&
        span && {
          fixes: [
            {
              description: messageOf(fix.title),
              artifactChanges: [
                {
                  artifactLocation: artifact(span.source, packageRoot),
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
