import { formatInstruction } from "../asm/disassemble.js";
import { bits, slice } from "../bits/bits.js";
import type { Observer, Write } from "../interp/frame.js";
import { printed } from "../interp/known/values.js";
import { hasWidth, isNumeric, type Value } from "../interp/value.js";
import type { Spec } from "../spec/model.js";
import { NIA, stateKeys } from "../spec/registers.js";
import { hex, hexDigits, hexWord } from "../text/numbers.js";
import { placeOf, positionOf, textOf } from "../text/source.js";
import type { Executed } from "./run.js";
import { hexBytes } from "./state.js";

/** A note that starts so names a departure from the published text, and is no event of the run. */
export const RULING = "ruling:";

/** The note that an element begins. A trace shows only what is unusual about one. */
export const ELEMENT = "element";

export type TraceFormat = "text" | "jsonl";

/** Writes a line for each instruction, or statement, or both. */
export class Tracer {
  readonly #spec: Spec;
  readonly #format: TraceFormat;
  readonly #print: (line: string) => void;
  #notes: string[] = [];

  constructor(spec: Spec, format: TraceFormat, print: (line: string) => void) {
    this.#spec = spec;
    this.#format = format;
    this.#print = print;
  }

  observer(showsStatements: boolean): Observer {
    const note = (tag: string, element?: number): void => {
      if (tag !== ELEMENT && !tag.startsWith(RULING))
        this.#notes.push(element === undefined ? tag : `${tag}[${element}]`);
    };
    if (!showsStatements) return { note };
    return {
      note,
      statement: (span, writes, outcome) => {
        const [code = ""] = textOf(span).split(/\r?\n/);
        if (this.#format === "text") {
          const result =
            outcome === undefined ? writes.map(formatWrite).join(" ") : String(outcome);
          return this.#print(`  ${placeOf(span)}  ${code}${result && `  => ${result}`}`);
        }
        const written = Object.fromEntries(
          writes.map(({ target, value }) => [target, printed(value)]),
        );
        return this.#print(
          JSON.stringify({
            file: span.source.name,
            ...positionOf(span),
            statement: code,
            writes: written,
            outcome,
          }),
        );
      },
    };
  }

  instruction({ address, words, decoded, writes, trap }: Executed): void {
    const written = new Map<string, string>();
    for (const { key, slot, register, first, last } of stateKeys(this.#spec).values()) {
      const write = writes.registers.get(slot);
      const part = (value: bigint): bigint => slice(bits(register.width, value), first, last).value;
      if (write && part(write.mask) !== 0n) written.set(key, hex(part(write.contents.value)));
    }
    const next = writes.registers.get(NIA.slot);
    if (next) written.set("pc", hex(next.contents.value));
    const stores = writes.stores.map(
      ({ address: at, size, contents }) => [hex(at), hexBytes(contents.value, size)] as const,
    );
    const [code, asm, notes] = [
      words.map(hexWord),
      formatInstruction(this.#spec, decoded),
      [...new Set(this.#notes)],
    ];
    this.#notes = [];
    if (this.#format === "jsonl") {
      const mem = stores.length > 0 ? Object.fromEntries(stores) : undefined;
      this.#print(
        JSON.stringify({
          pc: hex(address),
          code,
          asm,
          writes: { ...Object.fromEntries(written), mem },
          trap: trap?.trap,
          notes: notes.length > 0 ? notes : undefined,
        }),
      );
      return;
    }
    const effects = [
      ...[...written].map(([key, value]) => `${key}=${value}`),
      ...stores.map(([at, bytes]) => `mem[${at}]=${bytes}`),
      ...(trap ? [`trap=${trap.trap}`] : []),
      ...notes.map((tag) => `#${tag}`),
    ];
    this.#print(
      `${hexDigits(address, 32)}  ${code.join(" ") || "--------"}  ${asm.padEnd(28)}  ${effects.join(" ")}`.trimEnd(),
    );
  }
}

function formatWrite({ target, value }: Write): string {
  return `${target}=${formatValue(value)}`;
}

/** Short vectors in binary, so that their width shows, and plain numbers in decimal. */
export function formatValue(value: Value): string {
  if (value.kind === "list") return `[${value.items.map(formatValue).join(", ")}]`;
  if (value.kind === "table")
    return `{${[...value.members].map(([key, member]) => `${key}: ${formatValue(member)}`).join(", ")}}`;
  if (!isNumeric(value)) return JSON.stringify(printed(value));
  const digits = !hasWidth(value)
    ? String(value.value)
    : value.width <= 8 && value.width > 0
      ? `0b${value.value.toString(2).padStart(value.width, "0")}`
      : hex(value.value);
  return value.marks === 0n ? digits : `${digits} (undefined: ${hex(value.marks)})`;
}
