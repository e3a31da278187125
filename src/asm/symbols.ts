import type { Spec } from "../spec/model.js";
import type { AssemblyExpression, Word } from "../syntax/parse-assembly.js";
import { attempt, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { evaluateWritten, type Scope, type Written } from "./expression.js";

type Meaning = Omit<Written, "span">;

/** A `variable` may be set again. A `formula` is worked out afresh wherever it is used. */
type Kind = "label" | "variable" | "constant" | "formula";

export const CONSTANT_DIRECTIVES = new Map<string, Kind>([
  [".set", "variable"],
  [".equ", "variable"],
  [".equiv", "constant"],
  [".eqv", "formula"],
]);

interface Definition {
  /** How many definitions, of any name, come before it in the text. */
  readonly position: number;
  readonly kind: Kind;
  readonly meaning: (use: Scope) => Meaning;
}

/** A program's labels and constants. A variable or a numeric label may be defined again. */
export class Symbols {
  readonly #spec: Spec;
  readonly #definitions = new Map<string, Definition[]>();
  #count = 0;
  #depth = 0;
  /** Faults are being dropped, so no time goes on suggesting names. */
  #isTrying = false;

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  has(name: string): boolean {
    return this.#definitions.has(name);
  }

  isLabel(name: string): boolean {
    return this.#definitions.get(name)?.[0]?.kind === "label";
  }

  addLabel(name: Word, address: bigint): void {
    this.#add(name, "label", () => ({ value: address, isAddress: true }));
  }

  /** Its value is worked out when it is first needed, so it may name labels that come later. */
  addConstant(name: Word, expression: AssemblyExpression, kind: Kind, scope: Scope): () => Meaning {
    let known: { where: Scope; value: Meaning } | undefined;
    const meaning = (use: Scope): Meaning => {
      const where = kind === "formula" ? use : scope;
      if (known?.where === where) return known.value;
      if (this.#depth > LIMITS.callDepth)
        fail("wrong-operand", `${name.text} is defined in terms of itself`, name.span);
      this.#depth++;
      try {
        known = { where, value: evaluateWritten(expression, where) };
        return known.value;
      } finally {
        this.#depth--;
      }
    };
    this.#add(name, kind, meaning);
    // Working out now what can be keeps a long chain of definitions from nesting.
    this.#isTrying = true;
    attempt([], () => meaning(scope));
    this.#isTrying = false;
    return () => meaning(scope);
  }

  /** What names mean at this point in the text: their latest definition, or else their first. */
  scopeAt(here: bigint): Scope {
    const count = this.#count;
    const scope: Scope = {
      spec: this.#spec,
      here,
      symbol: (name) =>
        (this.#nearest(name, count, false) ?? this.#nearest(name, count, true))?.meaning(scope),
      names: () =>
        this.#isTrying ? [] : [...this.#definitions.keys()].filter((name) => !isNumeric(name)),
      local: (label, isForward) => this.#nearest(label, count, isForward)?.meaning(scope).value,
    };
    return scope;
  }

  /** A repeat may define one name very many times, so this halves the range. */
  #nearest(name: string, position: number, isForward: boolean): Definition | undefined {
    const all = this.#definitions.get(name) ?? [];
    let [low, high] = [0, all.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((all[middle]?.position ?? 0) < position) low = middle + 1;
      else high = middle;
    }
    return all[isForward ? low : low - 1];
  }

  #add({ text, span }: Word, kind: Kind, meaning: Definition["meaning"]): void {
    const all = this.#definitions.get(text) ?? [];
    const mayRepeat = isNumeric(text) || (kind === "variable" && all[0]?.kind === kind);
    if (all.length > 0 && !mayRepeat) fail("wrong-operand", `${text} is defined twice`, span);
    all.push({ position: this.#count++, kind, meaning });
    this.#definitions.set(text, all);
  }
}

function isNumeric(name: string): boolean {
  return /^\d+$/.test(name);
}
