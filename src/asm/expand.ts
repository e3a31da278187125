// Follows macros, repeats, conditionals and includes, and hands on the statements that result.
import {
  headOf,
  linesIn,
  ONE_NAME,
  partOf,
  spanOf,
  statementsIn,
} from "../syntax/assembly-text.js";
import type { Head, Located } from "../syntax/assembly-text.js";
import { ArgumentReader, type Evaluate } from "../syntax/macro-arguments.js";
import { parseAssemblyExpression, parseStatement } from "../syntax/parse-assembly.js";
import type { AssemblyStatement } from "../syntax/parse-assembly.js";
import { bytesOfText } from "../syntax/quoted.js";
import type { Call } from "../text/calls.js";
import { attempt, error, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { memoise } from "../text/memoise.js";
import { wholeFile, type Snippet, type Source, type Span } from "../text/source.js";
import { CONDITIONAL_DIRECTIVES, Conditions, type Known } from "./conditions.js";
import { isDirective } from "./directives.js";
import { findPreprocessorLine } from "./foreign.js";
import { bind, localsIn, passesOf, stored, substitute, type Macro } from "./macro.js";
import { calledFrom, withCalls } from "./origin.js";

/** Takes each statement as it comes, since a later condition may depend on it. */
export interface Receiver extends Known {
  add(statement: AssemblyStatement): void;
}

export interface ExpandOptions {
  /** Reads the file that the `.include` at `span` names. Without it, no file can be included. */
  readonly include?: (name: string, span: Span) => Source;
  readonly onWarning?: (warning: Diagnostic) => void;
}

const ENDS = new Map([
  [".macro", ".endm"],
  [".rept", ".endr"],
  [".irp", ".endr"],
  [".irpc", ".endr"],
]);

const headFor = memoise(headOf);

/** Gives false if a fault kept it from reaching the end, so that labels may be missing. */
export function expand(
  snippet: Snippet,
  receiver: Receiver,
  options: ExpandOptions,
  faults: Diagnostic[],
): boolean {
  return new Expander(receiver, options, faults).run(snippet);
}

class Expander {
  readonly #receiver: Receiver;
  readonly #options: ExpandOptions;
  readonly #faults: Diagnostic[];
  readonly #conditions: Conditions;
  readonly #macros = new Map<string, Macro>();
  readonly #included = new Map<Source, Located[]>();
  /** The passes of `.rept` share their statements. */
  readonly #parse = memoise(parseStatement);
  /** What is open, outermost first. */
  readonly #stack: ("expansion" | "file")[] = [];
  readonly #spent = { statements: 0, characters: 0 };
  readonly #evaluate: Evaluate = (text) => this.#receiver.valueOf(parseAssemblyExpression(text));
  #calls = 0;
  #locals = 0;
  /** Set under `.altmacro`. */
  #alternate: Evaluate | undefined;
  /** Why statements are no longer read: `.exitm`, `.end`, or a fault that there is no going on from. */
  #stop: "exit" | "end" | "fault" | undefined;

  readonly #directives = new Map<string, (head: Head, body: readonly Located[]) => void>([
    [".macro", (head, body) => this.#define(head, body)],
    [".purgem", (head) => this.#purge(head)],
    [".altmacro", () => (this.#alternate = this.#evaluate)],
    [".noaltmacro", () => (this.#alternate = undefined)],
    [".exitm", (head) => this.#exit(head)],
    [".rept", (head, body) => this.#repeat(head, body)],
    [".irp", (head, body) => this.#repeatWith(head, body)],
    [".irpc", (head, body) => this.#repeatWith(head, body)],
    [".endm", (head) => failAt(head, "there is no .macro before this")],
    [".endr", (head) => failAt(head, "there is no .rept, .irp or .irpc before this")],
    [".include", (head) => this.#include(head)],
    [".err", (head) => this.#say("error", head)],
    [".error", (head) => this.#say("error", head)],
    [".warning", (head) => this.#say("warning", head)],
    [".print", (head) => this.#say("note", head)],
    [".end", () => (this.#stop = "end")],
  ]);

  constructor(receiver: Receiver, options: ExpandOptions, faults: Diagnostic[]) {
    this.#receiver = receiver;
    this.#options = options;
    this.#faults = faults;
    this.#conditions = new Conditions(receiver);
  }

  run(snippet: Snippet): boolean {
    attempt(this.#faults, () => this.#read(this.#statementsOf(linesIn(snippet))));
    const unclosed = this.#stop === "fault" ? [] : this.#conditions.closeTo(0);
    this.#faults.push(...unclosed);
    return this.#stop !== "fault" && unclosed.length === 0;
  }

  #statementsOf(lines: readonly Located[]): Located[] {
    const found = findPreprocessorLine(lines);
    if (found?.severity === "error") {
      this.#stop = "fault";
      this.#faults.push(found);
    } else if (found) this.#options.onWarning?.(withCalls(found));
    return statementsIn(lines, this.#faults);
  }

  #read(statements: readonly Located[]): void {
    const queue = statements.values();
    for (const statement of queue) {
      if (this.#stop) return;
      const before = this.#faults.length;
      attempt(this.#faults, () => this.#obey(statement, queue));
      const isPastLimit = this.#faults.slice(before).some(({ code }) => code === "limit");
      if (isPastLimit || this.#faults.length >= LIMITS.assemblyFaults) this.#stop = "fault";
    }
  }

  #obey(statement: Located, following: Iterable<Located>): void {
    const head = headFor(statement);
    const { name, labels } = head;
    const isConditional = CONDITIONAL_DIRECTIVES.has(name);
    const [macro, directive] = [this.#macros.get(name), this.#directives.get(name)];
    if (!this.#conditions.isSkipping) {
      if (!isConditional && !macro && !directive) return this.#receiver.add(this.#parse(statement));
      if (labels.text && name !== ".macro")
        attempt(this.#faults, () => this.#receiver.add(this.#parse(labels)));
      if (macro) this.#call(macro, head);
      directive?.(head, this.#bodyOf(head, following));
    }
    if (isConditional) this.#conditions.obey(head);
  }

  /** Takes the statements up to the end that matches a directive, if it is one that has an end. */
  #bodyOf(head: Head, following: Iterable<Located>): Located[] {
    const end = ENDS.get(head.name);
    if (!end) return [];
    const body: Located[] = [];
    let depth = 1;
    for (const statement of following) {
      const { name, labels, rest } = headFor(statement);
      depth += ENDS.get(name) === end ? 1 : name === end ? -1 : 0;
      if (depth > 0) body.push(statement);
      else if (rest.text && !(end === ".endm" && ONE_NAME.test(rest.text)))
        fail("wrong-operand", `${end} takes no operands`, spanOf(rest));
      else return labels.text ? [...body, labels] : body;
    }
    this.#stop = "fault";
    return failAt(head, `this ${head.name} has no ${end}`);
  }

  /** The name may also be written as a label. */
  #define({ labels, rest }: Head, body: readonly Located[]): void {
    const reader = new ArgumentReader(rest, this.#alternate);
    const named = labels.text
      ? new ArgumentReader(partOf(labels, 0, labels.text.length - 1))
      : reader;
    const { text: name, span } = named.name("a macro");
    if (named !== reader && !named.isAtEnd) fail("syntax", "a macro has one name", spanOf(labels));
    const key = name.toLowerCase();
    if (this.#macros.has(key))
      fail("wrong-operand", `${name} is defined twice`, span, `.purgem ${name} forgets the first`);
    if (this.#directives.has(key) || CONDITIONAL_DIRECTIVES.has(key) || isDirective(key))
      fail("wrong-operand", `${name} is a directive, so it cannot be a macro`, span);
    this.#macros.set(key, { name, parameters: reader.parameters(), body: body.map(stored) });
  }

  #purge({ rest, operation }: Head): void {
    if (!this.#macros.delete(rest.text.toLowerCase()))
      fail("wrong-operand", ".purgem takes the name of a macro", spanOf(operation));
  }

  #exit(head: Head): void {
    if (!this.#stack.includes("expansion")) failAt(head, "there is no macro to leave");
    this.#stop = "exit";
  }

  #call(macro: Macro, head: Head): void {
    const call = { span: spanOf(head.operation), message: `in the macro ${macro.name}, called at` };
    const bindings = new Map(bind(macro, head, this.#alternate)).set("@", String(this.#calls++));
    this.#within("expansion", call, () => this.#read(this.#filled(macro.body, bindings, call)));
  }

  #repeat({ operation, rest }: Head, body: readonly Located[]): void {
    const passes = this.#evaluate(rest);
    if (passes < 0n) fail("wrong-operand", `.rept cannot repeat ${passes} times`, spanOf(rest));
    if (body.length === 0) return;
    const call = { span: spanOf(operation), message: "in the .rept at" };
    const statements = body.map((statement) => calledFrom(statement, call));
    this.#spend(statements, call, Number(passes));
    this.#within("expansion", call, () => {
      for (let pass = 0; pass < passes && !this.#stop; pass++) this.#read(statements);
    });
  }

  #repeatWith(head: Head, body: readonly Located[]): void {
    const { parameter, values } = passesOf(head, this.#alternate);
    const [span, kept] = [spanOf(head.operation), body.map(stored)];
    const statements = values.flatMap((value) => {
      const bindings = new Map([["@", String(this.#calls)]]).set(parameter, value);
      const message = `with ${parameter}=${value}, in the ${head.name} at`;
      return this.#filled(kept, bindings, { span, message });
    });
    this.#within("expansion", { span }, () => this.#read(statements));
  }

  #include(head: Head): void {
    const [name, span] = [stringIn(head), spanOf(head.rest)];
    const call = { span: spanOf(head.operation), message: "included from" };
    const { include = refuseInclude } = this.#options;
    const source = attempt(this.#faults, () => include(name, span));
    if (!source) {
      this.#stop = "fault";
      return;
    }
    const again = this.#included.get(source);
    if (again) this.#spend(again, call);
    const statements =
      again ?? this.#statementsOf(linesIn(wholeFile(source)).map((line) => calledFrom(line, call)));
    this.#included.set(source, statements);
    this.#within("file", call, () => this.#read(statements.map((each) => calledFrom(each, call))));
  }

  #say(severity: Diagnostic["severity"], head: Head): void {
    const message = head.rest.text ? stringIn(head) : `${head.name} was reached`;
    const said = { ...error("wrong-operand", message, spanOf(head.operation)), severity };
    if (severity === "error") this.#faults.push(said);
    else this.#options.onWarning?.(withCalls(said));
  }

  /** A body with its arguments put in. One that holds `;` makes two statements of one. */
  #filled(body: readonly Located[], bindings: Map<string, string>, call: Call): Located[] {
    const isAlternate = this.#alternate !== undefined;
    const lines = body.flatMap((statement) => {
      const locals = isAlternate ? localsIn(statement) : undefined;
      for (const name of locals ?? []) bindings.set(name, `.LL${++this.#locals}`);
      const filled = substitute(calledFrom(statement, call), bindings, isAlternate);
      this.#spend([filled], call);
      return locals ? [] : calledFrom(filled, call, filled.text !== statement.text);
    });
    return statementsIn(lines, this.#faults);
  }

  #within(kind: "expansion" | "file", { span }: Pick<Call, "span">, action: () => void): void {
    if (this.#stack.length >= LIMITS.expansionDepth)
      fail(
        "limit",
        `macros, repeats and includes nest more than ${LIMITS.expansionDepth} deep`,
        span,
      );
    const { depth } = this.#conditions;
    this.#stack.push(kind);
    action();
    this.#stack.pop();
    if (kind === "file") return;
    const unclosed = this.#conditions.closeTo(depth);
    if (!this.#stop) this.#faults.push(...unclosed);
    if (this.#stop === "exit") this.#stop = undefined;
  }

  #spend(statements: readonly Located[], { span }: Call, times = 1): void {
    const spent = this.#spent;
    spent.statements += times * statements.length;
    spent.characters += times * statements.reduce((sum, { text }) => sum + text.length, 0);
    const excess =
      spent.statements > LIMITS.expandedStatements
        ? `${LIMITS.expandedStatements} statements`
        : spent.characters > LIMITS.expandedCharacters && `${LIMITS.expandedCharacters} characters`;
    if (excess) fail("limit", `macros, repeats and includes expand to more than ${excess}`, span);
  }
}

function failAt({ operation }: Head, message: string): never {
  return fail("syntax", message, spanOf(operation));
}

function refuseInclude(name: string, span: Span): never {
  const hint = "only msb0 asm and msb0 run read files";
  return fail("unreadable-file", `${name} cannot be included here`, span, hint);
}

function stringIn({ name, operation, rest }: Head): string {
  if (!/^"(?:\\.|[^"\\])*"$/.test(rest.text))
    fail("wrong-operand", `${name} takes one quoted string`, spanOf(operation));
  return new TextDecoder().decode(Uint8Array.from(bytesOfText(rest.text)));
}
