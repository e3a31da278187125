// `.if` and its family: which statements are assembled.
import { ONE_NAME, spanOf, type Head } from "../syntax/assembly-text.js";
import { tidied } from "../syntax/macro-arguments.js";
import { parseAssemblyExpression, type AssemblyExpression } from "../syntax/parse-assembly.js";
import { bytesOfText } from "../syntax/quoted.js";
import { error, fail, type Diagnostic } from "../text/diagnostic.js";

/** What the program has defined up to the statement in hand. */
export interface Known {
  /** As a signed number. */
  valueOf(expression: AssemblyExpression): bigint;
  isDefined(name: string): boolean;
}

type Test = (head: Head, known: Known) => boolean;

const TWO_STRINGS = /^("(?:\\.|[^"\\])*"),("(?:\\.|[^"\\])*")$/;

const refuse = ({ name, operation }: Head, shape: string): never =>
  fail("wrong-operand", `${name} takes ${shape}`, spanOf(operation));

const numeric =
  (holds: (value: bigint) => boolean): Test =>
  ({ rest }, known) =>
    holds(known.valueOf(parseAssemblyExpression(rest)));
const not =
  (test: Test): Test =>
  (head, known) =>
    !test(head, known);

const isNonzero = numeric((value) => value !== 0n);
const isBlank: Test = ({ rest }) => rest.text === "";
const isDefined: Test = (head, known) =>
  ONE_NAME.test(head.rest.text) ? known.isDefined(head.rest.text) : refuse(head, "a name");
const isSameText: Test = (head) => {
  const [, first, second] =
    /^([^,]*),(.*)$/s.exec(tidied(head.rest).text) ??
    refuse(head, "two texts, with a comma between");
  return first === second;
};
const isSameString: Test = (head) => {
  const [, first = "", second = ""] =
    TWO_STRINGS.exec(tidied(head.rest).text) ?? refuse(head, "two quoted strings");
  return bytesOfText(first).join() === bytesOfText(second).join();
};

const TESTS = new Map<string, Test>([
  [".if", isNonzero],
  [".ifne", isNonzero],
  [".ifeq", not(isNonzero)],
  [".ifgt", numeric((value) => value > 0n)],
  [".ifge", numeric((value) => value >= 0n)],
  [".iflt", numeric((value) => value < 0n)],
  [".ifle", numeric((value) => value <= 0n)],
  [".ifdef", isDefined],
  [".ifndef", not(isDefined)],
  [".ifb", isBlank],
  [".ifnb", not(isBlank)],
  [".ifc", isSameText],
  [".ifnc", not(isSameText)],
  [".ifeqs", isSameString],
  [".ifnes", not(isSameString)],
]);

export const CONDITIONAL_DIRECTIVES = new Set([...TESTS.keys(), ".elseif", ".else", ".endif"]);

interface Conditional {
  readonly head: Head;
  /** `waiting` is for an arm that holds, and `done` is past it. */
  state: "taking" | "waiting" | "done";
  hasElse: boolean;
}

/** The conditionals that are open. */
export class Conditions {
  readonly #open: Conditional[] = [];
  readonly #known: Known;

  constructor(known: Known) {
    this.#known = known;
  }

  get depth(): number {
    return this.#open.length;
  }

  get isSkipping(): boolean {
    return (this.#open.at(-1)?.state ?? "taking") !== "taking";
  }

  obey(head: Head): void {
    const { name, operation, rest } = head;
    const test = TESTS.get(name);
    if (test) {
      const opened: Conditional = {
        head,
        state: this.isSkipping ? "done" : "waiting",
        hasElse: false,
      };
      this.#open.push(opened);
      return this.#nextArm(opened, test, head);
    }
    const current =
      this.#open.at(-1) ?? fail("syntax", "there is no .if before this", spanOf(operation));
    if (name === ".endif") this.#open.pop();
    else {
      if (current.hasElse) fail("syntax", `${name} cannot follow .else`, spanOf(operation));
      current.hasElse = name === ".else";
      this.#nextArm(current, current.hasElse ? () => true : isNonzero, head);
    }
    if (name === ".elseif" || rest.text === "") return;
    const hint = /^if\b/i.test(rest.text) ? "write .elseif" : undefined;
    fail("wrong-operand", `${name} takes no operands`, spanOf(rest), hint);
  }

  /** Drops all but the outermost `depth`, and gives a fault for each in case that is one. */
  closeTo(depth: number): Diagnostic[] {
    return this.#open
      .splice(depth)
      .map(({ head }) =>
        error("syntax", `this ${head.name} has no .endif`, spanOf(head.operation)),
      );
  }

  /** If the test has a fault, no arm is taken. */
  #nextArm(conditional: Conditional, test: Test, head: Head): void {
    const { state } = conditional;
    conditional.state = "done";
    if (state === "waiting") conditional.state = test(head, this.#known) ? "taking" : "waiting";
  }
}
