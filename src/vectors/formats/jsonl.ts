// The text is put together by hand, because building objects for JSON.stringify takes twice as long.
import type { MemoryState } from "../../run/state.js";
import { wordsFor, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { memoise } from "../../text/memoise.js";
import { hex, hexWord } from "../../text/numbers.js";
import { entriesOf, keysBySlot, memoryOf, rulingsOf, type Unchecked } from "../generate/record.js";
import { assemblyOf, type Format, type Made, type Origin } from "./format.js";

/** Members that each start with a comma, as an object. */
function objectOf(members: string, memory: MemoryState | undefined): string {
  return `{${(memory ? `${members},"mem":${JSON.stringify(memory)}` : members).slice(1)}}`;
}

export function jsonlFormat(spec: Spec, origin: Origin, unchecked: Unchecked): Format {
  const ending = `,"origin":${JSON.stringify(origin)}}\n`;
  const keys = keysBySlot(spec);
  const programOf = memoise((decoded: Decoded) => {
    const code = wordsFor(spec, decoded)?.map(hexWord);
    return { text: JSON.stringify({ asm: [assemblyOf(spec, decoded)], code }).slice(1, -1) };
  });
  const lineOf = ({ name, trial, sampler }: Made): string => {
    let [initial, final, ignore] = ["", "", ""];
    for (const { slot, before, after, ignored, isWritten } of entriesOf(spec, trial, unchecked)) {
      for (const { key, register, of } of keys[slot] ?? []) {
        const [old, now] = [of(before), of(after)];
        if (old !== 0n && key !== "pc") initial += `,"${key}":"0x${old.toString(16)}"`;
        if (now !== old || (isWritten && register.isComparedOnRequest))
          final += `,"${key}":"0x${now.toString(16)}"`;
        if (ignored !== 0n && of(ignored) !== 0n) ignore += `,"${key}":"${hex(of(ignored))}"`;
      }
    }
    const memory = memoryOf(trial);
    const { decoded, faults } = trial.start;
    // A branch may lead back to itself.
    let line = `{"name":${JSON.stringify(name)},${programOf(decoded).text}${sampler.branches ? ',"steps":1' : ""}`;
    line += `,"initial":${objectOf(initial, memory.before)},"final":${objectOf(final, memory.after)}`;
    if (ignore || memory.ignored) line += `,"ignore":${objectOf(ignore, memory.ignored)}`;
    if (trial.trap !== undefined) line += `,"trap":${JSON.stringify(trial.trap)}`;
    if (faults.length > 0)
      line += `,"faults":${JSON.stringify(faults.map((range) => range.map(hex)))}`;
    const rulings = trial.notes.length > 0 ? rulingsOf(trial) : [];
    if (rulings.length > 0) line += `,"rulings":${JSON.stringify(rulings)}`;
    return line + ending;
  };
  return { begin: () => [""], write: (made) => ({ texts: [lineOf(made)] }), end: () => [""] };
}
