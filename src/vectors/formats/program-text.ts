// What the programs for Linux and for a bare machine have in common.
import { assemble } from "../../asm/assemble.js";
import { prefixNamedIn } from "../../asm/prefixed.js";
import { wordsAsData } from "../../asm/words.js";
import type { Trial } from "../../search/trial.js";
import type { Spec } from "../../spec/model.js";
import { wholeFile } from "../../text/source.js";
import { byAddress } from "../generate/record.js";

export function filled(text: string, values: Readonly<Record<string, string | number>>): string {
  return text.replace(/\{(\w+)\}/g, (whole, name: string) => String(values[name] ?? whole));
}

/** Turns a template's statements, which semicolons part, into lines. */
export class Statements {
  readonly #spec: Spec;
  readonly #prefixed = new Map<string, string>();

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  /** They take no more than `bytes`. */
  of(snippets: readonly string[]): { text: string; bytes: number } {
    const lines = snippets
      .flatMap((snippet) => snippet.split(";").map((line) => line.trim()))
      .flatMap((line) =>
        line === "" ? [] : prefixNamedIn(this.#spec, line) ? this.#asWords(line) : `    ${line}`,
      );
    const prefixed = lines.filter((line) => line.includes("\n"));
    return { text: lines.join("\n"), bytes: 4 * lines.length + 8 * prefixed.length };
  }

  /** GNU as knows no prefixed instruction. */
  #asWords(line: string): string {
    let text = this.#prefixed.get(line);
    if (text === undefined) {
      const [placed] = assemble(
        this.#spec,
        wholeFile({ name: "the asm format", text: line }),
        0n,
      ).instructions;
      this.#prefixed.set(
        line,
        (text = `    .balign 8\n    ${wordsAsData(this.#spec, placed?.words ?? [])}  # ${line}`),
      );
    }
    return text;
  }
}

export interface Doubleword {
  readonly address: bigint;
  readonly before: bigint;
  readonly after: bigint;
  readonly ignored: bigint;
}

/** Those of memory that a trial touches. */
export function doublewordsOf({ start, memory }: Trial): Doubleword[] {
  const rows = new Map<bigint, Doubleword>();
  for (const [place, byte] of byAddress(start.memory)) {
    const [address, shift] = [place & ~7n, 8n * (place & 7n)];
    const { before = 0n, after = 0n, ignored = 0n } = rows.get(address) ?? {};
    const { value = BigInt(byte), marks = 0n } = memory.get(place) ?? {};
    rows.set(address, {
      address,
      before: before | (BigInt(byte) << shift),
      after: after | (value << shift),
      ignored: ignored | (marks << shift),
    });
  }
  return [...rows.values()];
}
