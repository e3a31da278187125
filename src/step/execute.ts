// One step from decoded fields to its end, written once for numbers and for terms.
import { ones } from "../bits/bits.js";
import { isMet, runLast } from "../interp/body.js";
import { Frame, type Context, contextWith } from "../interp/frame.js";
import { runInstruction } from "../interp/instruction.js";
import { effectiveAddress } from "../interp/memory-place.js";
import { readOperands } from "../interp/operands.js";
import type { State } from "../interp/state.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import { codeFor, type Given } from "../prefix/prefixed.js";
import { lengthOf } from "../spec/codec.js";
import type { Instruction, Prefix } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import { snippetText, type Snippet } from "../text/source.js";
import { runGuards } from "./guards.js";

/** Sets NIA to the following address. `beneath` is under the context's state, so that this counts as no assignment. */
export function setNext<N>(
  context: Context<N>,
  beneath: State<N>,
  under: object | undefined,
): void {
  const { math } = context.paths;
  const length = math.of(lengthOf(context.spec, { instruction: context.instruction, under }));
  const following = math.defined(math.add(beneath.read(CIA, math.zero).value, length));
  beneath.write(NIA, math.zero, effectiveAddress(context, following), math.of(ones(NIA.width)));
}

/** The context of a prefix's code, given that of the instruction by itself. */
export function underPrefix<N>(
  plain: Context<N>,
  { fields }: Pick<Given<N>, "fields">,
  control = plain.control,
): Context<N> {
  return contextWith(plain, fields, { scalarFields: plain.fields, control });
}

/** Runs an instruction whose fields the context holds. With `under`, its prefix has been read. */
export function execute<N>(
  context: Context<N>,
  instruction: Instruction,
  under?: { readonly prefix: Prefix; readonly choice: N },
): void {
  begin(context, instruction, under?.prefix);
  if (!under) return runInstruction(context, instruction);
  const { spec, paths } = context;
  const code = codeFor(spec, under.prefix, instruction);
  paths.perform(() => {
    const run = code[Number(paths.known(under.choice, undefined))] ?? under.prefix.run;
    if (spec.vectorForms.has(instruction.name)) context.control?.onPageCode?.(run, undefined);
    runPrefixCode(context, run);
  });
}

/** All that comes before an instruction's code, or its prefix's. */
export function begin<N>(context: Context<N>, instruction: Instruction, prefix?: Prefix): void {
  requireImplemented(context, instruction, prefix);
  runGuards(context, instruction);
  readOperands(context, instruction.fields);
  if (prefix) throwIfAny(context.spec.broken.get(instruction.name) ?? []);
}

export function runPrefixCode<N>(context: Context<N>, code: Snippet): void {
  const statements = parseRunnable(code);
  runLast(statements, new Frame(context, statements, false));
}

/** Raises the trap for what a core profile leaves out. */
function requireImplemented<N>(context: Context<N>, { name }: Instruction, prefix?: Prefix): void {
  const { lacks } = context.spec;
  if (!lacks) return;
  const lack = (what: string): never => {
    throw new Trap(ILLEGAL_INSTRUCTION, `this core lacks ${what}`);
  };
  if (lacks.instructions.has(name)) lack(name);
  if (!prefix) return;
  if (lacks.prefixes.has(prefix.name)) lack(`the prefix ${prefix.name}`);
  const met = lacks.conditions.find((condition) => isMet(condition, new Frame(context, [], true)));
  if (met) lack(`the prefix when ${snippetText(met)}`);
}
