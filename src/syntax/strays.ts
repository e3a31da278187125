// What typeset text turns into when it is pasted, and what its author should write in its place.

/** The symbol fonts of word processors keep their signs in a private part of Unicode. */
const SYMBOLS: Readonly<Record<string, string>> = {
  "\uf0df": "<-",
  "\uf0e7": "<-",
  "\uf0ac": "<-",
  "\uf02d": "-",
  "\uf0a3": "<=",
  "\uf0b3": ">=",
  "\uf0b4": "*",
  "\uf0b8": "/",
  "\uf0b9": "!=",
  "\uf0ba": "≡",
  "\uf0c5": "^",
  "\uf0d8": "¬",
  "⟵": "<-",
  "⇐": "<-",
  "⬅": "<-",
  "‖": "||",
  "∥": "||",
};

/** Operators that prose spells out. */
const WORDS: Readonly<Record<string, string>> = {
  AND: "&",
  OR: "|",
  XOR: "^",
  XNOR: "≡",
  MOD: "%",
};

/** What should stand in the place of a character that the notation lacks, if that is known. */
function standInFor(character: string): string | undefined {
  return SYMBOLS[character] ?? (/^\p{Cf}$/u.test(character) ? "" : undefined);
}

/** A token as a message names it. A character outside ASCII may be invisible, or look like another. */
export function describeToken(token: string): string {
  if (/^[ -~]+$/.test(token)) return `"${token}"`;
  const code = `U+${(token.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{Z}]/u.test(token) ? `character ${code}` : `"${token}" (${code})`;
}

/** A hint for a line of pseudocode that cannot be read past `before`, where `rest` begins. */
export function hintForStray(before: string, rest: string): string | undefined {
  const [character = ""] = rest;
  const standIn = standInFor(character);
  if (standIn !== undefined)
    return standIn === "" ? "it is invisible: delete it" : `write ${standIn} in its place`;
  if (/^[⁰¹²³⁴-⁹ⁿ]/.test(rest)) return "n copies of x are written [x]*n, and a power is pow(x, n)";
  if (/^[₀-₉]/.test(rest) || (/\(\w+\)$/.test(before) && /^\w/.test(rest)))
    return "a subscript is written in brackets, as in (RB)[i] or (RB)[32:63]";
  const sign = WORDS[/^\w+/.exec(rest)?.[0].toUpperCase() ?? ""];
  if (sign) return `write ${sign} in its place`;
  if (before.endsWith("*") && character === "*") return "a power is written pow(x, n)";
  return undefined;
}
