// The parameters and arguments of macros. They are text, which GNU as splits by rules of its own.
import { fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { NAME, NAME_PART, partOf, QUOTED, rewrite, type Located } from "./assembly-text.js";
import type { Word } from "./parse-assembly.js";
import { valueOfCharacter } from "./quoted.js";

export interface Parameter {
  readonly name: string;
  readonly fallback: string;
  /** `req` must be given, and `vararg` takes all the arguments that are left. */
  readonly qualifier: "req" | "vararg" | undefined;
}

const QUOTED_OR_BLANKS = new RegExp(String.raw`${QUOTED}|\s+`, "g");
const ENDS_WORD = new RegExp(`${NAME_PART}|[%["]`, "u");
const STARTS_WORD = new RegExp(String.raw`${NAME_PART}|[%["'\\]`, "u");
const NEXT_NAME = new RegExp(NAME, "uy");
const NEXT_KEYWORD = new RegExp(`(${NAME})=`, "uy");

/**
 * Operands as GNU as tidies them before a macro sees them. A character becomes its number, and a
 * blank stays only between two words: `a b` is two arguments, but `a + b` and `a -b` are one.
 * Blanks before `from` stay as they are.
 */
export function tidied(operands: Located, from = 0): Located {
  const { text } = operands;
  return rewrite(operands, QUOTED_OR_BLANKS, ({ 0: found, index }) => {
    if (found.startsWith("'")) return String(valueOfCharacter(found));
    if (found.startsWith('"') || index < from) return found;
    const [before, after] = [text.charAt(index - 1), text.charAt(index + found.length)];
    return ENDS_WORD.test(before) && STARTS_WORD.test(after) ? " " : "";
  });
}

/** Given under `.altmacro`, where `%` before an argument stands for its value. */
export type Evaluate = (expression: Located) => bigint;

/** Reads the operands of `.macro`, `.irp` or a macro, from left to right. */
export class ArgumentReader {
  readonly #operands: Located;
  readonly #alternate: Evaluate | undefined;
  #at = 0;

  constructor(operands: Located, alternate?: Evaluate) {
    this.#operands = tidied(operands);
    this.#alternate = alternate;
  }

  get isAtEnd(): boolean {
    return this.#at >= this.#operands.text.length;
  }

  /** Of all that is not yet read. */
  get span(): Span {
    const { text, locate } = this.#operands;
    return locate(this.#at, text.length);
  }

  /** A name, and the comma or blank after it. `what` says what it is the name of. */
  name(what: string): Word {
    const name = this.#name(what);
    this.#skipSeparator();
    return name;
  }

  parameters(): Parameter[] {
    const all: Parameter[] = [];
    while (!this.isAtEnd) {
      const { text: name, span } = this.#name("a parameter");
      if (all.some((other) => other.name === name))
        fail("wrong-operand", `there are two parameters named ${name}`, span);
      if (all.at(-1)?.qualifier === "vararg")
        fail("wrong-operand", "no parameter can follow one that is :vararg", span);
      const qualifier = this.#take(/:\w*/y)?.[0].slice(1);
      if (qualifier !== undefined && qualifier !== "req" && qualifier !== "vararg")
        fail("wrong-operand", `${name} can be :req or :vararg, not :${qualifier}`, span);
      const fallback = this.#take(/=/y) ? this.#argument() : "";
      this.#skipSeparator();
      all.push({ name, fallback, qualifier });
    }
    return all;
  }

  /** The name in `name=value`, if that comes next. */
  keyword(): Word | undefined {
    const start = this.#at;
    const text = this.#take(NEXT_KEYWORD)?.[1];
    if (text === undefined) return undefined;
    return { text, span: this.#operands.locate(start, start + text.length) };
  }

  /** One argument, without its quotes if it has them. */
  argument(): string {
    const argument = this.#argument();
    this.#skipSeparator();
    return argument;
  }

  rest(): string {
    return this.#take(/.*/sy)?.[0] ?? "";
  }

  #name(what: string): Word {
    const start = this.#at;
    const [text] =
      this.#take(NEXT_NAME) ?? fail("syntax", `expected the name of ${what}`, this.span);
    return { text, span: this.#operands.locate(start, this.#at) };
  }

  #argument(): string {
    const evaluate = this.#alternate;
    const quoted = this.#take(/"((?:\\.|""|[^"\\])*)"/y)?.[1];
    if (quoted !== undefined) {
      const text = quoted.replace(/(\\.)|"(")/g, "$1$2");
      return evaluate ? `"${text.replace(/!(.)/g, "$1")}"` : text;
    }
    if (!evaluate) return this.#bare(", ");
    if (this.#take(/</y)) return this.#inAngles();
    if (!this.#take(/%/y)) return this.#bare(", <");
    const start = this.#at;
    // A second `%` is the remainder, and starts no argument.
    do this.#bare(", ");
    while (this.#take(/ %/y));
    return String(evaluate(partOf(this.#operands, start, this.#at)));
  }

  /** Up to one of `ends`. Inside brackets, a blank is not one. */
  #bare(ends: string): string {
    let [argument, depth] = ["", 0];
    for (;;) {
      const next = this.#operands.text.charAt(this.#at);
      if (ends.includes(next) && (next !== " " || depth === 0)) return argument;
      if (next === "(" || next === "[") depth++;
      if ((next === ")" || next === "]") && depth > 0) depth--;
      argument += this.#take(/"[^"]*"|./sy)?.[0] ?? "";
    }
  }

  /** Up to the `>` that matches. A character after `!` stands for itself. */
  #inAngles(): string {
    const { span } = this;
    let [argument, depth] = ["", 0];
    for (;;) {
      const [part] = this.#take(/!?./sy) ?? fail("syntax", "this argument has no closing >", span);
      depth += part === "<" ? 1 : part === ">" ? -1 : 0;
      if (depth < 0) return this.#take(/</y) ? argument + this.#inAngles() : argument;
      argument += part.slice(-1);
    }
  }

  #skipSeparator(): void {
    this.#take(/[, ]/y);
  }

  #take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#operands.text) ?? undefined;
    this.#at += match?.[0].length ?? 0;
    return match;
  }
}
