import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import type { Mnemonic, OperandKind, Syntax, SyntaxOperand } from "./model.js";

/** `imm:6`, `imm:s6`, `imm[6]` or `imm[0:5]`. */
const ANNOTATION = String.raw`(?::\s*([su]?)(\d+)|\[(\d+)\]|\[0:(\d+)\])`;
const OPERAND = new RegExp(String.raw`^\s*([,.(]?)\s*(\[?)([A-Za-z_]\w*)${ANNOTATION}?\]?\s*\)?`);

/** Reads a list such as `RT,D(RA)` or `[BF],imm:6`. Undefined if the text is not one. */
export function parseOperands(text: string): SyntaxOperand[] | undefined {
  const operands: SyntaxOperand[] = [];
  for (let rest = text.trim(); rest !== "";) {
    const [all, separator, optional, name, sign, width, length, last] = OPERAND.exec(rest) ?? [];
    if (all === undefined || name === undefined) return undefined;
    if ((separator === "") !== (operands.length === 0)) return undefined;
    const bits = last === undefined ? (width ?? length) : Number(last) + 1;
    const annotation: OperandKind = {
      ...(bits !== undefined && { width: Number(bits) }),
      ...(sign && { sign: sign === "s" ? "signed" : "unsigned" }),
    };
    if ((annotation.width ?? 0) > LIMITS.width) return undefined;
    const [isBase, isJoined] = [separator === "(", separator === "."];
    operands.push({ name, isOptional: optional === "[", isBase, isJoined, annotation });
    rest = rest.slice(all.length);
  }
  return operands;
}

export function formatOperands(operands: readonly SyntaxOperand[]): string {
  return operands
    .map(({ name, isOptional, isBase, isJoined }, index) => {
      if (isBase) return `(${name})`;
      return `${index === 0 ? "" : isJoined ? "." : ","}${isOptional ? `[${name}]` : name}`;
    })
    .join("");
}

/** Every spelling of a pattern such as `add[o][.]`, with the fields that its letters set. */
export function expandMnemonic(
  pattern: string,
  suffixes: ReadonlyMap<string, string>,
  span: Span,
): Mnemonic[] {
  const [bracketed, letters] = /\[([^\]]*)\]/.exec(pattern) ?? [];
  if (bracketed === undefined || letters === undefined)
    return [{ text: pattern, flags: new Map() }];
  const field = suffixes.get(letters);
  if (field === undefined || pattern.split(bracketed).length > 2) {
    fail("invalid-spec", `${bracketed} is repeated, or is not among the spec's suffixes`, span);
  }
  return ["", letters].flatMap((spelt, value) =>
    expandMnemonic(pattern.replace(bracketed, spelt), suffixes, span).map(({ text, flags }) => ({
      text,
      flags: new Map([[field, BigInt(value)], ...flags]),
    })),
  );
}

/** A pattern spelt with the letters that `flags` set. */
export function spellMnemonic(
  pattern: string,
  suffixes: ReadonlyMap<string, string>,
  flags: ReadonlyMap<string, bigint>,
): string {
  return pattern.replace(/\[([^\]]*)\]/g, (_, letters: string) =>
    flags.get(suffixes.get(letters) ?? "") ? letters : "",
  );
}

/** The one-bit fields that the mnemonics set. */
export function flagsOf({ mnemonics }: Syntax): string[] {
  return [...new Set(mnemonics.flatMap(({ flags }) => [...flags.keys()]))];
}

/** The fields that assembly gives: operands, and then flags. */
export function writtenFields(syntax: Syntax): string[] {
  return [...syntax.operands.map(({ name }) => name), ...flagsOf(syntax)];
}

/** A line's first word, and the rest of it. */
export function splitMnemonic(line: string): [string, string] {
  const [, mnemonic = "", rest = ""] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(line) ?? [];
  return [mnemonic, rest];
}
