// The library. Whatever is exported here is kept in every later release.
import * as assembly from "./api/assembly.js";
import { check } from "./api/check.js";
import { Cosim, type Checked, type Stepped } from "./api/cosim.js";
import { diff, type DiffOptions } from "./api/diff.js";
import { requireArgument, requireOptions } from "./api/options.js";
import { vectorsAsText, type VectorsOptions, type VectorsSummary } from "./api/vectors.js";
import { verify } from "./api/verify.js";
import { assembleOne } from "./asm/assemble.js";
import { parseWords, wordsOf } from "./asm/words.js";
import { checkJson, type CheckJson } from "./check/report/json.js";
import { Model } from "./cosim/model.js";
import { diffJson } from "./diff/report/json.js";
import { describeMnemonic, type Description } from "./doc/describe.js";
import { evaluateBlock } from "./eval/evaluate-block.js";
import { evaluationJson, type EvaluateResult } from "./eval/json.js";
import { checkInputs } from "./node/check-inputs.js";
import { loadSides } from "./node/diff-sides.js";
import { coreOf } from "./node/core-of.js";
import { readSource } from "./node/files.js";
import { loadInto, type LoadOptions, type ProgramInput } from "./node/load-program.js";
import { loadLayers } from "./node/load-spec.js";
import { byRevision, specFilesOf, type SpecChoice } from "./node/loaded.js";
import { BoardMachine, newMachine } from "./run/board/board-machine.js";
import { requireConsistent } from "./run/consistent.js";
import { Runner, type Engine } from "./run/run.js";
import { parseSetting } from "./run/settings.js";
import { applyState, changesOf, numberFrom, type State } from "./run/state.js";
import { Z3Solver } from "./solver/z3.js";
import { wordBytes } from "./spec/codec.js";
import type { Layered } from "./spec/layer.js";
import { type Spec } from "./spec/model.js";
import { withProfile } from "./spec/yaml/core-profile.js";
import { diagnosticJson, type DiagnosticJson } from "./text/diagnostic-json.js";
import { DiagnosticError, fail, type Diagnostic } from "./text/diagnostic.js";
import { formatDiagnostic } from "./text/format-diagnostic.js";
import { count } from "./text/numbers.js";
import { wholeFile, type Source } from "./text/source.js";
import type { VectorData } from "./vectors/vector.js";
import { examplesOf, verificationJson, type VerificationJson } from "./vectors/verify.js";

export type { Assembly, Disassembly } from "./api/assembly.js";
export type {
  Checked,
  CheckJson as CheckResult,
  DiagnosticJson as Diagnostic,
  Description,
  EvaluateResult,
  State,
  Stepped,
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
  /** On a board: what the console printed. */
  readonly stdout?: string;
}

interface Warns {
  /** Hears what the command would warn of on standard error. */
  readonly onWarning?: (warning: DiagnosticJson) => void;
}

export interface VectorsResult extends VectorsSummary {
  /** Each is one line of a vector file. */
  readonly vectors: readonly Readonly<Record<string, unknown>>[];
}

export interface MachineOptions extends Warns {
  /** The path of assembly, an ELF file or on a board a raw image; or the bytes of one of those two. */
  readonly program?: string | Uint8Array;
  readonly asm?: string;
  readonly initial?: InitialState;
  readonly externalTime?: boolean;
  /** What the core leaves out of the lines that `check` is given. */
  readonly ignore?: readonly string[];
}

/** A machine that keeps its state. Each method gives what `cosim` replies to the request of its name. */
export interface Machine {
  set(state: InitialState): object;
  get(keys: readonly string[]): { state: State; ignore?: State };
  step(
    count?: number,
    options?: { elements?: number; loads?: Readonly<Record<string, string>> },
  ): Stepped;
  check(retired: unknown): Checked;
  interrupt(name: string): Stepped;
  adopt(state: InitialState): object;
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
  verify(
    vectors?: Iterable<unknown>,
    options?: Warns & {
      results?: Iterable<unknown>;
      excludeRuling?: readonly string[];
      engine?: Engine;
    },
  ): VerificationJson;
  machine(options?: MachineOptions): Machine;
  show(mnemonic: string): Description;
  /** Checks paths or texts over the loaded specs, or with none the loaded specs themselves. */
  check(files?: string | readonly (string | Source)[]): CheckJson;
  vectors(
    mnemonics?: string | readonly string[],
    options?: VectorsOptions & Warns,
  ): Promise<VectorsResult>;
  /** Compares two sides, named as the command takes them, over the loaded specs. */
  diff(old: string, recent: string, options?: DiffOptions): Promise<ReturnType<typeof diffJson>>;
  assemble(
    asm: string,
    options?: Warns & {
      address?: string | bigint | number;
      bigEndian?: boolean;
    },
  ): assembly.Assembly;
  /** Takes hexadecimal text, a list of words, or bytes. */
  disassemble(
    code: string | readonly (string | number)[] | Uint8Array,
    options?: { bigEndian?: boolean },
  ): assembly.Disassembly;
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

function rethrow(thrown: unknown): never {
  if (!(thrown instanceof DiagnosticError)) throw thrown;
  throw new InputError(
    thrown.diagnostics.map(formatDiagnostic).join("\n"),
    thrown.diagnostics.map(diagnosticJson),
  );
}

/** A function whose arguments are checked, and whose faults are `InputError`s. */
function method<Action extends (given: never, options?: never) => unknown>(
  name: Parameters<typeof requireOptions>[0],
  action: Action,
): Action {
  const checked = (given: never, second?: never, list?: unknown): unknown => {
    // As in `mnemonics.map(isa.show)`, where the second argument is an index.
    const options = Array.isArray(list) ? undefined : second;
    try {
      requireArgument(name, given);
      requireOptions(name, options);
      return action(given, options);
    } catch (thrown) {
      return rethrow(thrown);
    }
  };
  return checked as Action;
}

function load(choice: SpecChoice): Layered {
  const { spec, messages } = loadLayers(
    choice.spec ?? [],
    choice.bundled,
    choice.revision,
    choice.board,
  );
  const { profile } = choice;
  return { spec: profile === undefined ? spec : withProfile(spec, readSource(profile)), messages };
}

function wordsIn(spec: Spec, code: Parameters<Isa["disassemble"]>[0], bigEndian = false): number[] {
  if (typeof code === "string") return parseWords(spec, { name: "code", text: code }, bigEndian);
  if (!(code instanceof Uint8Array))
    return code.flatMap((word) =>
      typeof word === "string"
        ? parseWords(spec, { name: "code", text: word })
        : Number(numberFrom(word, "a word", spec.widths.word, () => undefined)),
    );
  if (code.length % wordBytes(spec) !== 0)
    fail("syntax", `there are ${count(code.length, "byte")}, which is not a whole number of words`);
  return wordsOf(spec, code, bigEndian);
}

function* asVectors(items: Iterable<unknown>): Generator<VectorData> {
  for (const data of items) yield { data };
}

/** Loads the bundled specs, and over them each of `specs`: a YAML file, a page or a folder. */
export function loadIsa(
  options: {
    specs?: readonly string[];
    bundled?: boolean;
    revision?: string | number;
    profile?: string;
    board?: string;
  } = {},
): Promise<Isa> {
  return Promise.resolve()
    .then(() => {
      requireOptions("loadIsa", options);
      const { specs, bundled = true, revision, profile, board } = options;
      return isaOf({ spec: specs, bundled, revision: revision?.toString(), profile, board });
    })
    .catch(rethrow);
}

function machineOf(cosim: Cosim): Machine {
  return {
    set: method<Machine["set"]>("set", (state) => cosim.set(state)),
    get: method<Machine["get"]>("get", (keys) => cosim.get(keys)),
    step: method<Machine["step"]>("step", (steps, options) => cosim.step(steps, options)),
    check: method<Machine["check"]>("a machine's check", (retired) => cosim.check(retired)),
    interrupt: method<Machine["interrupt"]>("interrupt", (name) => cosim.interrupt(name)),
    adopt: method<Machine["adopt"]>("adopt", (state) => cosim.adopt(state)),
  };
}

function isaOf(choice: SpecChoice): Isa {
  const [{ spec, messages }, files] = [load(choice), specFilesOf(choice)];
  const specAt = byRevision(choice, (other) =>
    (other.revision ?? spec.revision) === spec.revision ? spec : load(other).spec,
  );
  const makeVectors = async (
    mnemonics: string | readonly string[],
    options?: VectorsOptions & Warns,
  ): Promise<VectorsResult> => {
    requireArgument("vectors", mnemonics);
    requireOptions("vectors", options);
    const solver = new Z3Solver();
    const job = {
      ...options,
      spec: coreOf(spec, choice),
      files,
      mnemonics: [mnemonics].flat(),
      solver,
    };
    const { text, summary, tally } = await vectorsAsText(job).finally(() => solver.close());
    const lines = text.split("\n").slice(0, -1);
    for (const { errors } of tally.byTarget.values())
      for (const fault of errors.values())
        options?.onWarning?.(diagnosticJson({ ...fault, severity: "warning" }));
    return {
      vectors: lines.map((line) => JSON.parse(line) as Record<string, unknown>),
      ...summary,
    };
  };
  const compare: Isa["diff"] = async (old, recent, options = {}) => {
    for (const side of [old, recent]) requireArgument("diff", side);
    requireOptions("diff", options);
    const sides = loadSides({ old, new: recent }, choice, (plain) => load(plain).spec);
    return diffJson(await diff(sides, options, new Z3Solver()));
  };
  /** A machine with a program in it, if one is given. */
  const start = (
    initial: InitialState = {},
    input?: ProgramInput,
    onWarning?: LoadOptions["onWarning"],
  ) => {
    const machine = newMachine(spec);
    const adjust = (): void => {
      requireConsistent(initial, () => undefined);
      applyState(machine, initial, () => undefined);
    };
    if (input === undefined) adjust();
    const program =
      input === undefined
        ? undefined
        : loadInto(machine, input, { adjust, onWarning, mayInclude: typeof input === "string" });
    return { machine, program };
  };
  return {
    diagnostics: messages.map(diagnosticJson),
    run: method<Isa["run"]>("run", (asm, { initial, maxSteps, maxElements } = {}) => {
      const { machine, program } = start(initial, { name: "asm", text: asm });
      const before = machine.copy();
      let stdout = "";
      if (machine instanceof BoardMachine)
        machine.onConsole = (byte) => (stdout += String.fromCharCode(byte));
      const runner = new Runner(machine, { program, elements: maxElements });
      const { steps, trap } = runner.run(maxSteps, maxElements);
      runner.interrupts?.clock.flush();
      return {
        steps,
        ...changesOf(before, machine),
        ...(trap && { trap: trap.trap }),
        ...(spec.board && { stdout: Buffer.from(stdout, "latin1").toString() }),
      };
    }),
    evaluate: method<Isa["evaluate"]>("evaluate", (code, { initial, inputs = {}, as } = {}) => {
      const { machine } = start(initial);
      const result = evaluateBlock(machine, wholeFile({ name: "code", text: code }), {
        settings: Object.entries(inputs).map(([name, value]) => parseSetting(`${name}=${value}`)),
        as:
          as === undefined
            ? undefined
            : assembleOne(spec, wholeFile({ name: "as", text: as }), machine.pc),
      });
      return evaluationJson(result);
    }),
    verify: method<Isa["verify"]>("verify", (vectors, { results, onWarning, ...options } = {}) =>
      verificationJson(
        verify({
          ...options,
          onWarning: (warning) => onWarning?.(diagnosticJson(warning)),
          load: specAt,
          revision: choice.revision,
          vectors: vectors ? asVectors(vectors) : examplesOf(spec),
          results: results && asVectors(results),
        }),
      ),
    ),
    machine(options = {}) {
      try {
        requireOptions("machine", options);
        const { initial, asm, externalTime, ignore } = options;
        if (asm !== undefined && options.program !== undefined)
          fail("usage", "machine takes a program or asm, and not both");
        const onWarning = (warning: Diagnostic): void =>
          options.onWarning?.(diagnosticJson(warning));
        const input = asm === undefined ? options.program : { name: "asm", text: asm };
        const { machine, program } = start(initial, input, onWarning);
        const model = new Model(machine, program, { hasExternalTime: externalTime, onWarning });
        return machineOf(new Cosim(model, ignore));
      } catch (thrown) {
        return rethrow(thrown);
      }
    },
    show: method<Isa["show"]>("show", (mnemonic) => describeMnemonic(spec, mnemonic)),
    check: method<Isa["check"]>("check", (named = []) => {
      const checked = check(checkInputs([named].flat(), choice));
      return checkJson(checked.diagnostics, checked);
    }),
    diff: (old, recent, options) => compare(old, recent, options).catch(rethrow),
    vectors: (mnemonics = [], options) => makeVectors(mnemonics, options).catch(rethrow),
    assemble: method<Isa["assemble"]>("assemble", (asm, { address, bigEndian, onWarning } = {}) => {
      const bytes = assembly.assemble(spec, wholeFile({ name: "asm", text: asm }), {
        address,
        bigEndian,
        onWarning: (warning) => onWarning?.(diagnosticJson(warning)),
      });
      return assembly.assemblyJson(spec, bytes, bigEndian);
    }),
    disassemble: method<Isa["disassemble"]>("disassemble", (code, { bigEndian } = {}) =>
      assembly.disassemble(spec, wordsIn(spec, code, bigEndian)),
    ),
  };
}
