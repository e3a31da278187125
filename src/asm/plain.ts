// A vector's program is a line or two with no labels, directives or macros. Such a program needs no
// expanding, laying out or linking, which would take most of the time.
import type { Spec } from "../spec/model.js";
import { linesIn } from "../syntax/assembly-text.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { parsePlain } from "../syntax/plain-statement.js";
import type { Snippet } from "../text/source.js";
import type { Scope } from "./expression.js";

const MOST_LINES = 64;

/** Undefined unless each line is one plain instruction. */
export function plainOperations(snippet: Snippet): Operation[] | undefined {
  if (snippet.lines.length > MOST_LINES) return undefined;
  const operations = [];
  for (const line of linesIn(snippet)) {
    const operation = parsePlain(line)?.operation;
    if (!operation) return undefined;
    operations.push(operation);
  }
  return operations;
}

const nothing = (): undefined => undefined;
const none = (): string[] => [];

export function scopeWithoutSymbols(spec: Spec, here: bigint): Scope {
  return { spec, here, symbol: nothing, local: nothing, names: none };
}
