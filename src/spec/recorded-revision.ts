import { isRecord } from "../text/record.js";

/** The revision that a vector, or an instruction's example, records. */
export function revisionOf(data: unknown): string | undefined {
  const revision = isRecord(data) && isRecord(data.origin) ? data.origin.revision : undefined;
  return typeof revision === "string" || typeof revision === "number"
    ? String(revision)
    : undefined;
}
