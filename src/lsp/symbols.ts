import {
  commentAbove,
  describe,
  instructionBehind,
  signatureOf,
  codeText,
} from "../doc/describe.js";
import { sizeOf } from "../doc/name-pages.js";
import { BUILTINS } from "../interp/builtins/index.js";
import type { Instruction, Register, Spec, SpecFunction } from "../spec/model.js";
import { formatRange, widthOf } from "../spec/pieces.js";
import { attempt } from "../text/diagnostic.js";
import { count } from "../text/numbers.js";
import { textOf, type Span } from "../text/source.js";
import type { Scope } from "./scope.js";

/** What a name stands for. Hover, completion and go to definition all read these. */
export interface Meaning {
  readonly kind: "local" | "field" | "state" | "function" | "instruction";
  /** One line. */
  readonly summary: string;
  readonly details?: string;
  readonly span?: Span;
}

/** The values that a name can read. A later entry hides an earlier one. */
export function valuesIn(spec: Spec, { instruction, locals }: Scope): Map<string, Meaning> {
  const values = new Map<string, Meaning>();
  values.set("XLEN", { kind: "state", summary: "XLEN: 64, or the width of an element" });
  for (const [name, { width, file }] of instruction ? [] : spec.operands) {
    const facts = [width !== undefined && count(width, "bit"), file && `selects from ${file}`];
    values.set(name, { kind: "field", summary: summaryOf(`operand ${name}`, facts) });
  }
  for (const [name, register] of spec.registers) {
    const summary = `register ${name}: ${sizeOf(register)}`;
    const { span } = register;
    values.set(name, { kind: "state", summary, details: commentAbove(span), span });
  }
  for (const [name, view] of spec.views) {
    const summary =
      view.kind === "expression"
        ? `${name} is ${codeText(view.expression)}`
        : `${name}: the first ${view.count} of ${view.file}, numbered from bit ${view.first}`;
    values.set(name, { kind: "state", summary, details: commentAbove(view.span), span: view.span });
  }
  for (const [name, span] of locals) {
    if (!values.has(name)) values.set(name, { kind: "local", summary: `local ${name}`, span });
  }
  for (const name of instruction?.fields.keys() ?? [])
    if (instruction) values.set(name, fieldMeaning(instruction, name));
  return values;
}

function summaryOf(subject: string, facts: readonly (string | false | undefined)[]): string {
  return [subject, facts.filter(Boolean).join(", ")].filter(Boolean).join(": ");
}

function fieldMeaning(instruction: Instruction, name: string): Meaning {
  const { encoding, syntax, fields } = instruction;
  const { width, file, sign } = fields.get(name) ?? {};
  const pieces = encoding?.fields.get(name);
  const summary = summaryOf(`field ${name} of ${instruction.name}`, [
    width !== undefined && count(width, "bit"),
    pieces && `at ${widthOf(pieces) > 1 ? "bits" : "bit"} ${pieces.map(formatRange).join(" and ")}`,
    sign === "signed" && "signed",
    file && `selects from ${file}`,
  ]);
  const isWritten = syntax.operands.some((operand) => operand.name === name);
  return { kind: "field", summary, span: isWritten ? syntax.span : (encoding ?? syntax).span };
}

export function functionsIn(spec: Spec, scope: Scope): Map<string, Meaning> {
  const functions = new Map<string, Meaning>();
  for (const [
    name,
    {
      takes: [least, most],
    },
  ] of BUILTINS) {
    const takes =
      most === Infinity
        ? `${least} or more arguments`
        : `${least === most ? "" : `${least} to `}${count(most, "argument")}`;
    functions.set(name, { kind: "function", summary: `${name}: built in, takes ${takes}` });
  }
  for (const [name, definition] of spec.functions) functions.set(name, functionMeaning(definition));
  for (const { name, span } of scope.functions)
    functions.set(name.name, { kind: "function", summary: textOf(span), span: name.span });
  return functions;
}

function functionMeaning(definition: SpecFunction): Meaning {
  const { span } = definition;
  return { kind: "function", summary: signatureOf(definition), details: commentAbove(span), span };
}

/** The named bits that may follow `owner.`. Their case does not matter. */
export function membersOf(spec: Spec, owner: string): Map<string, Meaning> {
  const view = spec.views.get(owner);
  const behind =
    view?.kind === "packed" ? view.file : view && /^\w+/.exec(codeText(view.expression))?.[0];
  const register: Register | undefined = spec.registers.get(behind ?? owner);
  return new Map(
    [...(register?.fields ?? [])].map(([lower, range]) => {
      const name = lower.toUpperCase();
      const summary = `${name}: ${count(widthOf([range]), "bit")}, ${register?.name}[${formatRange(range)}]`;
      return [name, { kind: "field", summary, span: register?.span }];
    }),
  );
}

export function mnemonicMeaning(spec: Spec, mnemonic: string): Meaning | undefined {
  const instruction = instructionBehind(spec, mnemonic.toLowerCase());
  const described = instruction && attempt([], () => describe(spec, instruction, []));
  if (!described) return undefined;
  const { name, title, syntax, encoding, pseudocode } = described;
  const word = encoding?.fields.map((each) => `${formatRange(each)} ${each.label}`).join(" | ");
  const details = [syntax.forms.join("\n"), word, pseudocode[0]?.text].filter(Boolean).join("\n\n");
  const summary = summaryOf(name, [title]);
  return { kind: "instruction", summary, details, span: instruction.syntax.span };
}
