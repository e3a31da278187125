// The text is put together by hand, because building objects for JSON.stringify takes twice as long.
import type { MemoryState } from "../../run/state.js";
import { emptyCase, programOf, type Case, type Trial } from "../../search/trial.js";
import { hexWords, type Decoded } from "../../spec/codec.js";
import type { Spec } from "../../spec/model.js";
import { memoise } from "../../text/memoise.js";
import { hex } from "../../text/numbers.js";
import {
  choicesOf,
  entriesOf,
  keysBySlot,
  memoryOf,
  rulingsOf,
  type Unchecked,
} from "../generate/record.js";
import { assemblyOf, wordsOf, type Format, type Made, type Origin } from "./format.js";

/** Members that each start with a comma, as an object. */
function objectOf(members: string, memory: MemoryState | undefined): string {
  return `{${(memory ? `${members},"mem":${JSON.stringify(memory)}` : members).slice(1)}}`;
}

export function jsonlFormat(spec: Spec, origin: Origin, unchecked: Unchecked): Format {
  const last = `,"origin":${JSON.stringify(origin)}}\n`;
  const keys = keysBySlot(spec);
  const programText = (start: Case): string => {
    const asm = programOf(start).map((decoded) => assemblyOf(spec, decoded));
    const words = wordsOf(spec, start);
    return JSON.stringify({ asm, code: words && hexWords(spec, words) }).slice(1, -1);
  };
  const instructionText = memoise((decoded: Decoded) => {
    return { text: programText(emptyCase(decoded)) };
  });
  /** The members for the start, and for the ending. */
  const statesOf = (trial: Trial): [string, string] => {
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
    let ending = `"final":${objectOf(final, memory.after)}`;
    if (ignore || memory.ignored) ending += `,"ignore":${objectOf(ignore, memory.ignored)}`;
    if (trial.trap !== undefined) ending += `,"trap":${JSON.stringify(trial.trap)}`;
    return [`"initial":${objectOf(initial, memory.before)}`, ending];
  };
  const lineOf = ({ name, trial, habits }: Made): string => {
    const { decoded, following, faults, elements } = trial.start;
    // A branch may lead back to itself.
    let line = `{"name":${JSON.stringify(name)},${following ? programText(trial.start) : instructionText(decoded).text}`;
    if (habits.branches && !following) line += ',"steps":1';
    if (elements !== undefined) line += `,"elements":${elements}`;
    line += `,${statesOf(trial).join()}`;
    if (trial.alternatives)
      line += `,"alternatives":[${trial.alternatives.map((each) => `{${statesOf(each)[1]}}`).join()}]`;
    if (faults.length > 0)
      line += `,"faults":${JSON.stringify(faults.map((range) => range.map(hex)))}`;
    const rulings = trial.notes.length > 0 ? rulingsOf(trial) : [];
    if (rulings.length > 0) line += `,"rulings":${JSON.stringify(rulings)}`;
    const choices = choicesOf(spec, trial);
    if (choices.length > 0) line += `,"choices":${JSON.stringify(Object.fromEntries(choices))}`;
    return line + last;
  };
  return { begin: () => [""], write: (made) => ({ texts: [lineOf(made)] }), end: () => [""] };
}
