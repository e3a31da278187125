import type { AssemblyStatement, Operation } from "../syntax/parse-assembly.js";
import { attempt, fail, type Diagnostic } from "../text/diagnostic.js";

export interface Section {
  readonly name: string;
  readonly isCode: boolean;
}

export interface SectionedStatement extends AssemblyStatement {
  readonly section: Section;
}

export const TEXT = ".text";
const SHORTHANDS = [TEXT, ".data", ".rodata", ".bss"];
export const SECTION_DIRECTIVES = [
  ...SHORTHANDS,
  ".section",
  ".pushsection",
  ".popsection",
  ".previous",
];
/** Sections that a running program never sees. */
const UNLOADED = /^\.(?:debug|note|comment|eh_frame|gnu\.attributes)/;
/** Directives that set room aside in `.bss`, wherever they stand. */
export const COMMON_DIRECTIVES = [".comm", ".lcomm"];

/** Follows the section directives. */
export class Sections {
  readonly #sections = new Map<string, Section>();
  readonly #pushed: [current: Section, previous: Section][] = [];
  current = this.#named(TEXT);
  #previous = this.current;

  /** Obeys a statement that picks a section, and gives any other its section, if that is loaded. */
  place({ labels, operation }: AssemblyStatement, faults: Diagnostic[]): SectionedStatement[] {
    const { current: section } = this;
    const name = operation?.mnemonic.text.toLowerCase() ?? "";
    const isCommon = COMMON_DIRECTIVES.includes(name);
    const isSwitch = SECTION_DIRECTIVES.includes(name);
    if (operation && isSwitch) attempt(faults, () => this.#obey(name, operation));
    const placed = [{ labels, operation: isCommon || isSwitch ? undefined : operation, section }];
    if (isCommon) placed.push({ labels: [], operation, section: this.#named(".bss") });
    return placed.filter((each) => !UNLOADED.test(each.section.name));
  }

  #named(name: string, flags = ""): Section {
    const isCode = /^\.text(?:\.|$)/.test(name) || flags.includes("x");
    const section = this.#sections.get(name) ?? { name, isCode };
    this.#sections.set(name, section);
    return section;
  }

  #obey(directive: string, operation: Operation): void {
    const { operands, span } = operation;
    const isNamed = directive === ".section" || directive === ".pushsection";
    if (!isNamed && operands.length > 0)
      fail("wrong-operand", `${directive} takes no operands`, span);
    if (directive === ".popsection") {
      [this.current, this.#previous] =
        this.#pushed.pop() ?? fail("syntax", "there is no .pushsection before this", span);
      return;
    }
    if (directive === ".pushsection") this.#pushed.push([this.current, this.#previous]);
    const next = isNamed
      ? this.#argumentOf(operation)
      : directive === ".previous"
        ? this.#previous
        : this.#named(directive);
    [this.current, this.#previous] = [next, this.current];
  }

  #argumentOf({ mnemonic, operands: [first], span }: Operation): Section {
    const text = first && "text" in first.expression ? first.expression.text : "";
    const [name, flags] = text.split(",").map((part) => part.trim().replaceAll('"', ""));
    if (!name) fail("wrong-operand", `${mnemonic.text} takes the name of a section`, span);
    return this.#named(name, flags);
  }
}
