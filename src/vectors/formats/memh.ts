// Files for Verilog's $readmemh. Each word is a record: 8 bits of kind, 64 of place and 64 of value.
import { ones } from "../../bits/bits.js";
import { startOf } from "../../machine/machine.js";
import { ILLEGAL_INSTRUCTION, STORAGE } from "../../machine/trap.js";
import { wordBytes } from "../../spec/codec.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import { CIA, stateKeys } from "../../spec/registers.js";
import { hexDigits } from "../../text/numbers.js";
import { byAddress, entriesOf, keysBySlot, type Unchecked } from "../generate/record.js";
import {
  describeOrigin,
  INTERRUPTED,
  SEVERAL_OUTCOMES,
  titleOf,
  wordsOf,
  type Format,
  type Made,
  type Origin,
  type Written,
} from "./format.js";

const VERSION = 1;
const KINDS = { END: 0, CODE: 1, STATE: 2, MEMORY: 3, FAULT: 4, TRAP: 5, LAST: 255 } as const;
/** A trap's number is its place here. Any other is `OTHER`. */
const TRAPS = ["none", ILLEGAL_INSTRUCTION, "trap", "alignment", STORAGE, "system-call", "other"];

function record(kind: keyof typeof KINDS, place: bigint | number, value: bigint | number): string {
  return `${hexDigits(BigInt(KINDS[kind]), 8)}_${hexDigits(BigInt(place), MAX_XLEN)}_${hexDigits(BigInt(value), MAX_XLEN)}\n`;
}

/** Every line but the title. */
const recordsIn = (text: string): number => text.split("\n").length - 2;

const macro = (name: string, value: number): string =>
  `\`define MSB0_${name.toUpperCase().replace(/\W/g, "_")} ${value}\n`;

export function memhFormat(spec: Spec, origin: Origin, unchecked: Unchecked): Format {
  const keys = [...stateKeys(spec).values()];
  const numbers = new Map(keys.map(({ key }, number) => [key, number]));
  const heading = `// ${describeOrigin(origin)}\n`;
  const layout = [
    heading,
    macro("format", VERSION),
    "// The kinds of record\n",
    ...Object.entries(KINDS).map(([kind, number]) => macro(kind, number)),
    "// The values of a TRAP record\n",
    ...TRAPS.map((trap, number) => macro(`trap_${trap}`, number)),
    "// The places of a STATE record. A file's registers follow its first.\n",
    ...keys.flatMap(({ key, slot, register }, number) =>
      slot === register.slot ? [macro(`key_${key}`, number)] : [],
    ),
    macro("keys", keys.length),
  ].join("");

  const write = ({ name, number, trial }: Made): Written | string => {
    const { faults, memory } = trial.start;
    const words = wordsOf(spec, trial.start);
    if (!words) return "has no encoding";
    if (trial.start.elements !== undefined) return INTERRUPTED;
    if (trial.alternatives) return SEVERAL_OUTCOMES;
    const title = `// ${number}: ${titleOf(spec, name, trial)}\n`;
    let [stimulus, expected, masks] = [title, title, title];
    const expect = (
      kind: keyof typeof KINDS,
      place: bigint | number,
      value: bigint | number,
      mask: bigint,
    ): void => {
      expected += record(kind, place, value);
      masks += `${hexDigits(mask, MAX_XLEN)}\n`;
    };
    for (const [at, word] of words.entries())
      stimulus += record("CODE", startOf(spec) + BigInt(wordBytes(spec) * at), word);
    for (const { slot, before, after, ignored, isWritten } of entriesOf(spec, trial, unchecked)) {
      for (const { key, register, width, of } of keysBySlot(spec)[slot] ?? []) {
        if (width > MAX_XLEN) return `has a register wider than ${MAX_XLEN} bits`;
        const place = numbers.get(key) ?? 0;
        const isCompared = isWritten || slot === CIA.slot || !register.isComparedOnRequest;
        stimulus += record("STATE", place, of(before));
        expect("STATE", place, of(after), isCompared ? ones(width) & ~of(ignored) : 0n);
      }
    }
    for (const [address, byte] of byAddress(memory)) {
      const { value = byte, marks = 0n } = trial.memory.get(address) ?? {};
      stimulus += record("MEMORY", address, byte);
      expect("MEMORY", address, value, 0xffn & ~marks);
    }
    for (const [first, last] of faults) stimulus += record("FAULT", first, last);
    const trap = TRAPS.indexOf(trial.trap ?? "none");
    expect("TRAP", 0, trap < 0 ? TRAPS.length - 1 : trap, 0xffn);
    expect("END", 0, number, 0n);
    stimulus += record("END", 0, number);
    const uses = new Map([
      ["stimulus", recordsIn(stimulus)],
      ["expected", recordsIn(expected)],
    ]);
    return { texts: [stimulus, expected, masks, ""], uses };
  };

  const last = record("LAST", 0, 0);
  return {
    files: ["stimulus.memh", "expected.memh", "mask.memh", "layout.vh"],
    begin: () => [heading, heading, heading, layout],
    write,
    end(uses) {
      const sizes = ["stimulus", "expected"].map((file) =>
        macro(`${file}_records`, 1 + (uses.get(file) ?? 0)),
      );
      return [
        last,
        last,
        `${hexDigits(0n, MAX_XLEN)}\n`,
        `// The words in each file. There are as many masks as expected values.\n${sizes.join("")}`,
      ];
    },
  };
}
