// A run that is judged by its values alone need not carry undefined bits from one instruction to
// the next. That spares the interpreter from trying both arms of each condition on such bits.
import type { Marked } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import type { Overlay } from "../machine/overlay.js";
import { mentionsOf, type Mentions } from "../spec/mentions.js";
import type { Instruction, Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import type { Expression, Statement } from "../syntax/ast.js";
import { parseExpression, parsePseudocode } from "../syntax/parse.js";
import { allStatements, operandsOf } from "../syntax/walk.js";
import { Escape } from "../text/escape.js";
import { memoise } from "../text/memoise.js";

/** The forgotten bits might have brought a warning, so the run must be made again with them. */
export class MarksNeeded extends Escape {}

const JUMPS = new Set<Statement["kind"]>(["leave", "continue", "return", "stop"]);

/** Whether a loop's passes can never rest on an undefined bit. If they do, its outcome is left open. */
function isSteady(loop: Statement, isDefined: (expression: Expression) => boolean): boolean {
  if (loop.kind === "while") return false;
  if (loop.kind !== "counted" && loop.kind !== "each") return true;
  const bounds = loop.kind === "counted" ? [loop.first, loop.last] : [];
  return bounds.every(isDefined) && !allStatements(loop.body).some(({ kind }) => JUMPS.has(kind));
}

/** All that an instruction can run: its body and effects, and the functions, setters and views that they lead to. */
function reachOf(spec: Spec, { body, effects }: Instruction): Mentions {
  const code = new Set([
    body.code,
    ...effects.flatMap((name) => spec.effects.get(name)?.code ?? []),
  ]);
  const meaningOf = (mention: Expression): Expression[] => {
    const view = mention.kind === "name" ? spec.views.get(mention.name) : undefined;
    return view && view.kind !== "packed" ? [parseExpression(view.expression)] : [];
  };
  for (;;) {
    const { size } = code;
    const mentions = mentionsOf(
      spec,
      [...code].map((each) => parsePseudocode(each).statements),
      meaningOf,
    );
    for (const name of mentions.written) {
      const setter = spec.functions.get(`set_${name}`);
      if (setter) code.add(setter.body.code);
    }
    if (code.size === size) return mentions;
  }
}

const steadiness = memoise((spec: Spec) =>
  memoise((instruction: Instruction) => {
    const { expressions, statements, written } = reachOf(spec, instruction);
    const isDefined = (part: Expression): boolean => {
      if (part.kind === "name") return part.name === "XLEN" && !written.has(part.name);
      if (part.kind === "call")
        return part.callee.name === "length" && !spec.functions.has("length");
      return operandsOf(part).every(isDefined);
    };
    const isPlain = (call: Expression): boolean =>
      call.kind !== "call" ||
      (call.callee.name === "range"
        ? call.args.every(isDefined)
        : [call.callee.name, `set_${call.callee.name}`].every(
            (name) => !spec.functions.get(name)?.body.takeovers.length,
          ));
    return {
      isSteady:
        instruction.body.takeovers.length === 0 &&
        expressions.every(isPlain) &&
        statements.every((each) => isSteady(each, isDefined)),
    };
  }),
);

export class Forgetting {
  hasForgotten = false;
  readonly #steadiness: ReturnType<typeof steadiness>;

  constructor(spec: Spec) {
    this.#steadiness = steadiness(spec);
  }

  /** Whether an instruction might have warned, had the bits been kept. */
  misses(instruction: Instruction): boolean {
    return this.hasForgotten && !this.#steadiness(instruction).isSteady;
  }

  without(contents: Marked): Marked {
    if (contents.marks === 0n) return contents;
    this.hasForgotten = true;
    return { value: contents.value, marks: 0n };
  }

  /** Clears the marks that an interpreted instruction has left. */
  clear({ registers, stores }: Overlay, machine: Machine): void {
    for (const slot of [CIA.slot, ...registers.keys()]) {
      const contents = machine.read(slot);
      if (contents.marks !== 0n) machine.write(slot, this.without(contents), contents.marks);
    }
    for (const { address, size, contents } of stores)
      if (contents.marks !== 0n)
        machine.save(address, size, this.without(machine.load(address, size)));
  }
}
