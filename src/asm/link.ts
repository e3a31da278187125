// Gives every label and statement its address: `.text` first, then other code, then data.
import { linesIn, statementsIn } from "../syntax/assembly-text.js";
import { namesIn, parseStatement } from "../syntax/parse-assembly.js";
import type { AssemblyExpression, AssemblyStatement } from "../syntax/parse-assembly.js";
import { attempt, DiagnosticError, error, fail, type Diagnostic } from "../text/diagnostic.js";
import { wholeFile } from "../text/source.js";
import { linkerRoutines } from "./abi.js";
import { gapAt } from "./directives.js";
import type { Receiver } from "./expand.js";
import { evaluateWritten } from "./expression.js";
import { Layout, type Target } from "./layout.js";
import { Sections, TEXT, type Section, type SectionedStatement } from "./sections.js";

/** A value that decided which statements the program has. */
interface Decision {
  readonly expression: AssemblyExpression;
  readonly section: Section;
  readonly value: bigint;
}

/**
 * Statements are laid out as they come, with every section but `.text` at 0. That finds the sizes,
 * and if there are other sections a second pass puts them in their places.
 */
export class Linker implements Receiver {
  readonly #target: Target;
  readonly #faults: Diagnostic[];
  readonly #sections = new Sections();
  readonly #history: (SectionedStatement | Decision)[] = [];
  readonly #trial: Layout;

  constructor(target: Target, faults: Diagnostic[]) {
    this.#target = target;
    this.#faults = faults;
    this.#trial = new Layout(target);
  }

  add(statement: AssemblyStatement): void {
    for (const placed of this.#sections.place(statement, this.#faults)) {
      this.#history.push(placed);
      this.#trial.add(placed, this.#faults);
    }
  }

  isDefined(name: string): boolean {
    return this.#trial.symbols.has(name);
  }

  valueOf(expression: AssemblyExpression): bigint {
    const section = this.#sections.current;
    const faults: Diagnostic[] = [];
    const value = attempt(faults, () => valueIn(this.#trial, section, expression));
    if (value === undefined) throw new DiagnosticError(faults.map(withOrderHint));
    this.#history.push({ expression, section, value });
    return value;
  }

  finish(): Layout {
    this.#addLinkerRoutines();
    const { extents } = this.#trial;
    if ([...extents.keys()].every(({ name }) => name === TEXT)) return this.#trial.finish();
    const faults = this.#faults;
    const layout = new Layout(this.#target, this.#starts());
    for (const step of this.#history) {
      if (!("value" in step)) layout.add(step, faults);
      else if (attempt(faults, () => valueIn(layout, step.section, step.expression)) !== step.value)
        faults.push(
          error("wrong-operand", "this depends on where the sections lie", step.expression.span),
        );
    }
    for (const [section, { start, end }] of layout.extents) {
      const trial = extents.get(section);
      if (faults.length === 0 && trial && trial.end - trial.start !== end - start)
        fail(
          "wrong-operand",
          `the size of ${section.name} depends on where the sections lie`,
          layout.items.find((item) => item.section === section)?.operation.span,
        );
    }
    return layout.finish();
  }

  #addLinkerRoutines(): void {
    const used = this.#trial.items.flatMap(({ operation }) => namesIn(operation));
    const text = linkerRoutines(new Set(used.filter((name) => !this.isDefined(name))));
    const lines = linesIn(wholeFile({ name: "<linker>", text }));
    for (const statement of statementsIn(lines, this.#faults)) this.add(parseStatement(statement));
  }

  #starts(): Map<Section, bigint> {
    const rank = ({ name, isCode }: Section): number => (name === TEXT ? 0 : isCode ? 1 : 2);
    const starts = new Map<Section, bigint>();
    let next = this.#target.start;
    const inOrder = [...this.#trial.extents].toSorted(([a], [b]) => rank(a) - rank(b));
    for (const [section, { start, end, alignment }] of inOrder) {
      if (section.name !== TEXT && end > start) next += gapAt(next, alignment);
      starts.set(section, next);
      next += end - start;
    }
    return starts;
  }
}

function valueIn(layout: Layout, section: Section, expression: AssemblyExpression): bigint {
  return BigInt.asIntN(64, evaluateWritten(expression, layout.scopeIn(section)).value);
}

function withOrderHint(fault: Diagnostic): Diagnostic {
  if (fault.code !== "unknown-symbol") return fault;
  const hint = "a condition or a count can use only what is defined before it";
  return { ...fault, hints: [...(fault.hints ?? []), hint] };
}
