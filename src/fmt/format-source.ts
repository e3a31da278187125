import type { Spec } from "../spec/model.js";
import { layOut } from "../syntax/layout.js";
import { parseExpression, parseRunnable } from "../syntax/parse.js";
import { attempt, error, type Diagnostic } from "../text/diagnostic.js";
import { textOf, type Source } from "../text/source.js";
import { regionsIn, type Region } from "./regions.js";
import { replacementFor, type Replacement } from "./replace.js";

export interface Formatted {
  readonly text: string;
  /** What changed, in the order of the text. */
  readonly replacements: readonly Replacement[];
  /** Why some code was left as it was. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Formats the pseudocode in a page, a YAML spec or any other file, and nothing else in it. */
export function formatSource(source: Source, spec: Spec, width: number): Formatted {
  const diagnostics: Diagnostic[] = [];
  const regions = attempt(diagnostics, () => regionsIn(source, spec)) ?? [];
  const changes = regions.flatMap((region, index) => {
    const faults: Diagnostic[] = [];
    const meaning = attempt(faults, () => meaningOf(region));
    const severity = region.isSketch ? "warning" : "error";
    for (const fault of faults.slice(0, 1))
      diagnostics.push({ ...fault, severity, hints: ["this code is left as it is"] });
    const replacement = meaning === undefined ? undefined : replacementFor(region, width);
    const isChange = replacement && replacement.text !== textOf(replacement.span);
    return isChange ? [{ ...replacement, index, meaning }] : [];
  });

  // The new file is read again, so that a fault in the formatter cannot change what code means.
  const reread = (text: string): Region[] =>
    attempt([], () => regionsIn({ ...source, text }, spec)) ?? [];
  const after = changes.length > 0 ? reread(replaced(source, changes)) : [];
  const replacements = changes.filter(({ index, meaning, span }) => {
    const region = after.length === regions.length ? after[index] : undefined;
    if (region && attempt([], () => meaningOf(region)) === meaning) return true;
    const message = "this code is left as it is, because formatting would change how it is read";
    diagnostics.push({ ...error("syntax", message, span), severity: "warning" });
    return false;
  });
  return { text: replaced(source, replacements), replacements, diagnostics };
}

/** The syntax tree without its places, and the comments. Fails on a syntax error. */
function meaningOf({ code, isExpression }: Region): string {
  const tree = isExpression ? parseExpression(code) : parseRunnable(code);
  const comments = layOut(code).comments.map((span) => textOf(span).trimEnd());
  return JSON.stringify([tree, comments], (key, value: unknown) =>
    key === "span" ? undefined : typeof value === "bigint" ? String(value) : value,
  );
}

function replaced({ text }: Source, replacements: readonly Replacement[]): string {
  let [result, done] = ["", 0];
  for (const { span, text: inserted } of replacements) {
    result += text.slice(done, span.start) + inserted;
    done = span.end;
  }
  return result + text.slice(done);
}
