import type * as z from "zod";
import { error, fail, throwIfAny, type Diagnostic } from "../../text/diagnostic.js";
import { isRecord } from "../../text/record.js";
import { suggest } from "../../text/suggest.js";
import type { Path, YamlDocument } from "./document.js";
import { FORMAT, specJsonSchema, specSchema, type SpecData } from "./schema.js";

/** Sections where a faulty entry spoils only itself. */
const INDEPENDENT = new Set(["instructions", "functions", "aliases"]);

export interface Validated {
  readonly data: SpecData;
  /** The entries that were left out, by their keys. */
  readonly broken: ReadonlyMap<string, readonly Diagnostic[]>;
}

/** Checks a file against the schema. Fails on a fault that is not inside one definition. */
export function validate(document: YamlDocument): Validated {
  const hasProto = document.source.text.includes("__proto__");
  const data = requireFormat(document);
  if (hasProto) renameKeys(data, hide);
  const broken = new Map<string, Diagnostic[]>();
  const fatal: Diagnostic[] = [];
  const checked = specSchema.safeParse(data);
  for (const issue of checked.error?.issues ?? []) {
    const [section, key] = issue.path.map(String);
    const entries = data[section ?? ""];
    const diagnostics = explain(document, issue, []);
    if (key !== undefined && INDEPENDENT.has(section ?? "") && isRecord(entries)) {
      broken.set(reveal(key), [...(broken.get(reveal(key)) ?? []), ...diagnostics]);
      Reflect.deleteProperty(entries, key);
    } else fatal.push(...diagnostics);
  }
  throwIfAny(fatal);
  const valid = checked.data ?? specSchema.parse(data);
  if (hasProto) renameKeys(valid, reveal);
  return { data: valid, broken };
}

// Zod drops a key named __proto__, so that key has one more underscore while it is checked.
const hide = (key: string): string => key.replace(/^__proto__+$/, "$&_");
const reveal = (key: string): string => key.replace(/^(__proto__+)_$/, "$1");

function renameKeys(data: unknown, rename: (key: string) => string): void {
  if (typeof data !== "object" || data === null) return;
  for (const value of Object.values(data)) renameKeys(value, rename);
  if (!isRecord(data)) return;
  const entries = Object.entries(data);
  for (const [key] of entries) Reflect.deleteProperty(data, key);
  const shape = { enumerable: true, configurable: true, writable: true };
  for (const [key, value] of entries) Object.defineProperty(data, rename(key), { ...shape, value });
}

function requireFormat(document: YamlDocument): Record<string, unknown> {
  const { data } = document;
  if (!isRecord(data) || data["format"] === undefined) {
    fail("invalid-spec", `a spec begins with the line "format: ${FORMAT}"`, document.span());
  }
  if (data["format"] !== String(FORMAT)) {
    fail("invalid-spec", `this msb0 reads specs of format ${FORMAT} only`, document.span("format"));
  }
  return data;
}

function explain(document: YamlDocument, issue: z.core.$ZodIssue, base: Path): Diagnostic[] {
  const path = [...base, ...issue.path.map((step) => reveal(String(step)))];
  const subject = String(path.at(-1) ?? "the file");
  if (issue.code === "unrecognized_keys") {
    return issue.keys
      .map(reveal)
      .map((key) =>
        error(
          "invalid-spec",
          `${key} is not a key of ${subject}`,
          document.keySpan(...path, key),
          suggest(key, knownKeys()),
        ),
      );
  }
  if (issue.code === "invalid_union") {
    // The alternative to explain is one that had the right type and failed inside.
    const isWrongType = (inner: z.core.$ZodIssue): boolean =>
      inner.code === "invalid_type" && inner.path.length === 0;
    const [nearest] = issue.errors
      .filter((issues) => !issues.some(isWrongType))
      .toSorted((a, b) => a.length - b.length);
    if (nearest) return nearest.flatMap((inner) => explain(document, inner, path));
  }
  const message = issue.message.endsWith("received undefined")
    ? `${subject} is missing`
    : `${subject}: ${issue.message.replace(/^Invalid \w+: /, "")}`;
  return [error("invalid-spec", message, document.span(...path))];
}

/** Every key that the schema has anywhere. */
function knownKeys(): Set<string> {
  const keys = new Set<string>();
  JSON.stringify(specJsonSchema(), (key, value: unknown) => {
    if (key === "properties" && isRecord(value))
      for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  return keys;
}
