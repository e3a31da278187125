import { placeOf } from "../../text/source.js";
import type { Finding } from "../finding.js";
import { regionOf } from "./json.js";

const escaped = (text: string, special: RegExp): string =>
  text.replace(
    special,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
  );

/** A workflow command that GitHub Actions shows beside the line. */
export function formatAnnotation({
  severity,
  code,
  message,
  span,
  hints = [],
  related = [],
}: Finding): string {
  const region = span && regionOf(span);
  const properties = {
    ...(span && region && { file: span.source.name, line: region.line, endLine: region.endLine }),
    // Columns are refused on an annotation of several lines.
    ...(region &&
      region.line === region.endLine && { col: region.column, endColumn: region.endColumn }),
    title: code,
  };
  const list = Object.entries(properties).map(
    ([key, value]) => `${key}=${escaped(String(value), /[%:,\p{Cc}]/gu)}`,
  );
  // GitHub keeps only ten annotations of each level for a step, and logs the rest without their properties.
  const place = span && region ? `${span.source.name}:${region.line}:${region.column}: ` : "";
  const text = [
    `${place}${message} [${code}]`,
    ...related.map((other) => `${other.message} ${placeOf(other.span)}`),
    ...hints,
  ].join("\n");
  return `::${severity === "note" ? "notice" : severity} ${list.join(",")}::${escaped(text, /[%\p{Cc}]/gu)}`;
}
