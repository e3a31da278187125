// The library. Whatever is exported here is kept in every later release.
import { assemble, assembleOne } from "./asm/assemble.js";
import { describeMnemonic, type Description } from "./doc/describe.js";
import { evaluateBlock } from "./eval/evaluate-block.js";
import { evaluationJson, type EvaluateResult } from "./eval/json.js";
import { isInMode, Machine } from "./machine/machine.js";
import { loadLayers } from "./node/load-spec.js";
import { requireConsistent } from "./run/consistent.js";
import { loadProgram, run } from "./run/run.js";
import { parseSetting } from "./run/settings.js";
import { applyState, changesOf, type State } from "./run/state.js";
import { diagnosticJson, type DiagnosticJson } from "./text/diagnostic-json.js";
import { DiagnosticError } from "./text/diagnostic.js";
import { formatDiagnostic } from "./text/format-diagnostic.js";
import { wholeFile } from "./text/source.js";
import {
  examplesOf,
  verificationJson,
  verifyAll,
  type VerificationJson,
} from "./vectors/verify.js";

export type {
  DiagnosticJson as Diagnostic,
  Description,
  EvaluateResult,
  State,
  VerificationJson as Verification,
};

/** A state to start from. Numbers may be text, bigints or exact JavaScript numbers. */
export type InitialState = Readonly<
  Record<string, string | bigint | number | Readonly<Record<string, string>> | undefined>
>;

export interface RunResult {
  readonly steps: number;
  readonly final: State;
  readonly ignore?: State;
  readonly trap?: string;
}

/** A loaded instruction set. Its methods give what the commands of the same names print with `--json`. */
export interface Isa {
  /** Which blocks of the pages took over, and which definitions are faulty. */
  readonly diagnostics: readonly DiagnosticJson[];
  run(
    asm: string,
    options?: { initial?: InitialState; maxSteps?: number; maxElements?: number },
  ): RunResult;
  evaluate(
    code: string,
    options?: {
      initial?: InitialState;
      inputs?: Readonly<Record<string, string | bigint | number>>;
      as?: string;
    },
  ): EvaluateResult;
  /** Replays vectors, or with none the specs' own examples. */
  verify(vectors?: Iterable<unknown>): VerificationJson;
  show(mnemonic: string): Description;
}

/** A fault in a spec, a program or a state. Its message is what the command line would print. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly diagnostics: readonly DiagnosticJson[];

  constructor(message: string, diagnostics: readonly DiagnosticJson[]) {
    super(message);
    this.diagnostics = diagnostics;
  }
}

function reporting<T>(action: () => T): T {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    throw new InputError(
      thrown.diagnostics.map(formatDiagnostic).join("\n"),
      thrown.diagnostics.map(diagnosticJson),
    );
  }
}

/** Loads the bundled specs, and over them each of `specs`: a YAML file, a page or a folder. */
export async function loadIsa({
  specs = [],
  bundled = true,
}: { specs?: readonly string[]; bundled?: boolean } = {}): Promise<Isa> {
  const { spec, messages } = await Promise.resolve().then(() =>
    reporting(() => loadLayers(specs, bundled)),
  );
  const machineIn = (initial: InitialState = {}): Machine => {
    const machine = new Machine(spec);
    requireConsistent(initial, () => undefined);
    applyState(machine, initial, () => undefined);
    return machine;
  };
  return {
    diagnostics: messages.map(diagnosticJson),
    run: (asm, { initial, maxSteps, maxElements } = {}) =>
      reporting(() => {
        const machine = machineIn(initial);
        const program = assemble(
          spec,
          wholeFile({ name: "asm", text: asm }),
          machine.pc,
          isInMode(spec, machine, "bigEndian"),
        );
        loadProgram(machine, program);
        const start = machine.copy();
        const { steps, trap } = run(machine, { program, steps: maxSteps, elements: maxElements });
        return { steps, ...changesOf(start, machine), ...(trap && { trap: trap.trap }) };
      }),
    evaluate: (code, { initial, inputs = {}, as } = {}) =>
      reporting(() => {
        const machine = machineIn(initial);
        const result = evaluateBlock(machine, wholeFile({ name: "code", text: code }), {
          settings: Object.entries(inputs).map(([name, value]) => parseSetting(`${name}=${value}`)),
          as:
            as === undefined
              ? undefined
              : assembleOne(spec, wholeFile({ name: "as", text: as }), machine.pc),
        });
        return evaluationJson(result);
      }),
    verify: (vectors) =>
      verificationJson(
        verifyAll(spec, vectors ? [...vectors].map((data) => ({ data })) : examplesOf(spec)),
      ),
    show: (mnemonic) => reporting(() => describeMnemonic(spec, mnemonic)),
  };
}
