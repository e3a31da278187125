// Programs and states, to and from the text that a user edits.
import { assemble, type Program } from "../asm/assemble.js";
import { wordsAsData } from "../asm/words.js";
import { isInMode, Machine } from "../machine/machine.js";
import type { AddressRange } from "../machine/memory.js";
import { enterProgram } from "../run/process.js";
import { loadProgram } from "../run/run.js";
import { applySetting } from "../run/settings.js";
import { applyState, changesOf, numberFrom, settingsOf } from "../run/state.js";
import { MAX_XLEN, type Spec } from "../spec/model.js";
import { attempt, DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import { linesOf, snippetText, spanOfLine, wholeFile, type Snippet } from "../text/source.js";
import type { Vector } from "../vectors/vector.js";
import { isSettingLine, settingsIn } from "../vectors/worked.js";
import { PROGRAM, STATE, type Scenario } from "./work.js";

/** `faults = FIRST..LAST` names addresses at which an access traps, as a vector can. */
const FAULTS = "faults";

/** The machine as a scenario starts. It reports every faulty line of the state and of the program. */
export function load(
  spec: Spec,
  scenario: Scenario,
  onWarning: (warning: Diagnostic) => void,
): { machine: Machine; program: Program } {
  const machine = new Machine(spec);
  const faults: Diagnostic[] = [];
  const source = { name: STATE, text: scenario.state };
  for (const { text, start } of linesOf(source)) {
    const line = { text: text.replace(/#.*/, ""), start };
    attempt(faults, () => {
      if (line.text.trim() && !isSettingLine(line))
        fail("invalid-state", "a setting is written KEY = VALUE", spanOfLine(source, line));
      for (const setting of settingsIn(source, line)) {
        if (setting.key !== FAULTS) applySetting(machine, setting);
        else machine.memory.faults = [...machine.memory.faults, rangeIn(setting.value)];
      }
    });
  }
  const text = wholeFile({ name: PROGRAM, text: scenario.program });
  const program = attempt(faults, () =>
    assemble(spec, text, machine.pc, isInMode(spec, machine, "bigEndian"), { onWarning }),
  );
  if (!program || faults.length > 0) throw new DiagnosticError(faults);
  loadProgram(machine, program);
  enterProgram(machine, program);
  return { machine, program };
}

function rangeIn(value: Snippet): AddressRange {
  const [first, last, extra] = snippetText(value)
    .split("..")
    .map((text) => numberFrom(text, "an address", MAX_XLEN, () => value.span));
  if (first === undefined || last === undefined || extra !== undefined || first > last)
    fail("invalid-state", "a range of addresses is written 0x2000..0x2fff", value.span);
  return [first, last];
}

export function stateText(machine: Machine): string {
  const blank = new Machine(machine.spec);
  const settings = Object.entries(settingsOf(changesOf(blank, machine).final));
  return [
    ...settings.filter(([key]) => key !== "pc" || machine.pc !== blank.pc),
    ...machine.memory.faults.map((range) => [FAULTS, range.map(hex).join("..")] as const),
  ]
    .map(([key, value]) => `${key} = ${value}\n`)
    .join("");
}

/** The scenario of a vector. */
export function scenarioOf(spec: Spec, { asm, code = [], initial, faults }: Vector): Scenario {
  const machine = new Machine(spec);
  applyState(machine, initial, () => undefined);
  machine.memory.faults = faults;
  const lines = asm ?? [wordsAsData(spec, code)];
  return { program: lines.map((line) => `${line}\n`).join(""), state: stateText(machine) };
}
