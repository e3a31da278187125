import type { Spec } from "../spec/model.js";
import type { AssemblyExpression, Word } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { evaluateWritten, type Scope, type Written } from "./expression.js";

type Meaning = Omit<Written, "span">;

interface Definition {
  /** How many definitions, of any name, come before it in the text. */
  readonly position: number;
  readonly isLabel: boolean;
  readonly meaning: () => Meaning;
}

/** A program's labels and constants. A constant or a numeric label may be defined again. */
export class Symbols {
  readonly #spec: Spec;
  readonly #definitions = new Map<string, Definition[]>();
  #count = 0;
  #depth = 0;

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  has(name: string): boolean {
    return this.#definitions.has(name);
  }

  addLabel(name: Word, address: bigint): void {
    if (this.has(name.text) && !isNumeric(name.text))
      fail("wrong-operand", `${name.text} is defined twice`, name.span);
    this.#add(name.text, true, () => ({ value: address, isAddress: true }));
  }

  /** Its value is worked out when it is first needed, so it may name labels that come later. */
  addConstant(name: Word, expression: AssemblyExpression, scope: Scope): () => Meaning {
    if (name.text === ".") fail("wrong-operand", ". cannot be set", name.span, "use .org");
    if (this.#definitions.get(name.text)?.[0]?.isLabel)
      fail("wrong-operand", `${name.text} is defined twice`, name.span);
    let known: Meaning | undefined;
    const meaning = (): Meaning => {
      if (this.#depth > LIMITS.callDepth)
        fail("wrong-operand", `${name.text} is defined in terms of itself`, name.span);
      this.#depth++;
      try {
        return (known ??= evaluateWritten(expression, scope));
      } finally {
        this.#depth--;
      }
    };
    this.#add(name.text, false, meaning);
    return meaning;
  }

  /** What names mean at this point in the text: their latest definition, or else their first. */
  scopeAt(here: bigint): Scope {
    const count = this.#count;
    const nearest = (name: string, isForward: boolean): Definition | undefined => {
      const all = this.#definitions.get(name) ?? [];
      return isForward
        ? all.find(({ position }) => position >= count)
        : all.findLast(({ position }) => position < count);
    };
    return {
      spec: this.#spec,
      here,
      symbol: (name) => (nearest(name, false) ?? nearest(name, true))?.meaning(),
      names: () => [...this.#definitions.keys()].filter((name) => !isNumeric(name)),
      local: (label, isForward) => nearest(label, isForward)?.meaning().value,
    };
  }

  #add(name: string, isLabel: boolean, meaning: () => Meaning): void {
    const all = this.#definitions.get(name) ?? [];
    all.push({ position: this.#count++, isLabel, meaning });
    this.#definitions.set(name, all);
  }
}

function isNumeric(name: string): boolean {
  return /^\d+$/.test(name);
}
