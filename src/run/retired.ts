// What one step did, as a trace or a core's log has it.
import { formatInstruction } from "../asm/disassemble.js";
import { wordsAsData } from "../asm/words.js";
import { ones } from "../bits/bits.js";
import type { Observer } from "../interp/frame.js";
import type { Overlay } from "../machine/overlay.js";
import { type Decoded, hexWords } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { keysAt, NIA, type StateKey } from "../spec/registers.js";
import { hex } from "../text/numbers.js";
import type { Taken } from "./run.js";
import { hexBytes, type MemoryState, type State } from "./state.js";

/** A note that starts so names a departure from the published text, and is no event of the run. */
export const RULING = "ruling:";

/** The note that an element begins. A trace shows only what is unusual about one. */
export const ELEMENT = "element";

export interface Retired {
  pc: string;
  /** Empty for an interrupt from outside, and for an instruction that has no encoding. */
  code: string[];
  asm: string;
  /** With `pc` only if it branched. */
  writes: State;
  /** The bits of `writes` that are undefined. */
  ignore?: State;
  /** The bytes that it loaded, by address. */
  reads?: MemoryState;
  trap?: string;
  /** In place of an instruction: the interrupt from outside that was taken before the one at `pc`. */
  interrupt?: string;
  /** It stopped after this many elements, and will run again from the next. */
  elements?: number;
  notes?: string[];
}

/** Gathers what an instruction loads and notes, until it has finished. */
export class Recorder {
  readonly #spec: Spec;
  #notes: string[] = [];
  #reads: MemoryState | undefined;

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  readonly observer: Observer = {
    note: (tag, element) => {
      if (tag !== ELEMENT && !tag.startsWith(RULING))
        this.#notes.push(element === undefined ? tag : `${tag}[${element}]`);
    },
    load: (address, size, { value }) => {
      const [reads, at] = [(this.#reads ??= {}), hex(address)];
      if ((reads[at]?.length ?? 0) < 2 * size) reads[at] = hexBytes(value, size);
    },
  };

  finish(step: Taken & { readonly decoded?: Decoded }): Retired {
    const { address, words, decoded, trap } = step;
    const { writes, ignore } = writtenBy(this.#spec, step.writes);
    const isOutside = !decoded && words.length === 0;
    const asm = decoded
      ? formatInstruction(this.#spec, decoded)
      : isOutside
        ? ""
        : wordsAsData(this.#spec, words);
    const retired: Retired = { pc: hex(address), code: hexWords(this.#spec, words), asm, writes };
    if (ignore) retired.ignore = ignore;
    if (this.#reads) retired.reads = this.#reads;
    if (trap) retired[isOutside ? "interrupt" : "trap"] = trap.trap;
    if (step.isInterrupted) retired.elements = step.elements;
    if (this.#notes.length > 0) retired.notes = [...new Set(this.#notes)];
    this.#notes.length = 0;
    this.#reads = undefined;
    return retired;
  }
}

/** The bits that a key holds, out of its whole register's. */
function partOf({ register, first, last }: StateKey, whole: bigint): bigint {
  if (last - first + 1 === register.width) return whole;
  return (whole >> BigInt(register.width - 1 - last)) & ones(last - first + 1);
}

function writtenBy(spec: Spec, { registers, stores }: Overlay): Pick<Retired, "writes" | "ignore"> {
  const writes: State = {};
  let ignore: State | undefined;
  for (const key of keysAt(spec, registers.keys())) {
    const write = registers.get(key.slot);
    if (!write || partOf(key, write.mask) === 0n) continue;
    writes[key.key] = hex(partOf(key, write.contents.value));
    const marks = partOf(key, write.contents.marks);
    if (marks !== 0n) (ignore ??= {})[key.key] = hex(marks);
  }
  const next = registers.get(NIA.slot)?.contents;
  if (next) writes["pc"] = hex(next.value);
  if (next?.marks) (ignore ??= {})["pc"] = hex(next.marks);
  for (const { address, size, contents } of stores) {
    (writes.mem ??= {})[hex(address)] = hexBytes(contents.value, size);
    if (contents.marks !== 0n)
      ((ignore ??= {}).mem ??= {})[hex(address)] = hexBytes(contents.marks, size);
  }
  return { writes, ignore };
}
