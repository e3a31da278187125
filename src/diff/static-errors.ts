import type { Diagnostic, DiagnosticCode } from "../text/diagnostic.js";
import { textOf } from "../text/source.js";
import { both, otherThan, SIDES, type Pair } from "../text/pair.js";
import type { Judgement } from "./result.js";

/** The code runs in spite of these, so what it does can still be compared. */
const RUNS_ANYWAY: ReadonlySet<DiagnosticCode> = new Set([
  "stale-name",
  "result-not-written",
  "unused-operand",
]);

/** What makes two errors one fault, though the text round them has changed. */
function identityOf({ code, span }: Diagnostic): string {
  const isName = code === "unknown-name" || code === "not-an-operand";
  return isName && span ? `${code} ${textOf(span)}` : code;
}

/** `invalid`, if a side has an error that the other lacks. */
export function invalidity(errors: Pair<readonly Diagnostic[]>): Judgement | undefined {
  const own = both((side) => {
    const others = [...errors[otherThan(side)]];
    const isShared = (isSame: (other: Diagnostic) => boolean): boolean => {
      const at = others.findIndex(isSame);
      return at >= 0 && others.splice(at, 1).length > 0;
    };
    const names = new Set(others.map(identityOf).filter((identity) => identity.includes(" ")));
    return errors[side]
      .filter((error) => !RUNS_ANYWAY.has(error.code) && !names.has(identityOf(error)))
      .filter((error) => !isShared((other) => other.message === error.message))
      .filter((error) => !isShared((other) => identityOf(other) === identityOf(error)));
  });
  return invalidFor(own);
}

export function invalidFor(errors: Pair<readonly Diagnostic[]>): Judgement | undefined {
  const [side, second] = SIDES.filter((each) => errors[each].length > 0);
  const diagnostics = [...errors.old, ...errors.new];
  return side && { verdict: "invalid", side: second ? "both" : side, diagnostics };
}

/** The names, other than functions, that neither side defines. */
export function sharedUnknowns(errors: Pair<readonly Diagnostic[]>): string[] {
  const names = both((side) =>
    errors[side].flatMap(({ code, span }) => {
      if ((code !== "unknown-name" && code !== "not-an-operand") || !span) return [];
      return /^\s*\(/.test(span.source.text.slice(span.end, span.end + 8)) ? [] : textOf(span);
    }),
  );
  return [...new Set(names.old)].filter((name) => names.new.includes(name) && /^\w+$/.test(name));
}
