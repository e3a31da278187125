import { error, type Diagnostic, type DiagnosticCode } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import type { Block, Expression, Statement, SwitchCase } from "./ast.js";
import type { Piece } from "./parse-line.js";

/** A piece with its place in the layout. A line that did not parse is one `invalid` piece. */
export type Placed = (Piece | Readonly<{ kind: "invalid"; span: Span; diagnostic: Diagnostic }>) &
  Readonly<{ line: number; indent: number }>;

/** Each `else if` lies inside the one before, so whatever walks the tree goes that much deeper. */
const MOST_ARMS = 4 * LIMITS.nesting;
const CLOSERS: ReadonlySet<Placed["kind"]> = new Set(["}", "else", "elif", "end"]);

/**
 * Builds blocks from pieces. A header governs a braced block, or else the rest of its line and
 * the lines indented further than its own. Those need not line up with each other, and the
 * book's `end` may follow them.
 */
export function nest(pieces: readonly Placed[]): Block {
  const nester = new Nester(pieces);
  return checkJumps(nester.statementsWhile(() => true, 0));
}

function invalid(
  message: string,
  span: Span,
  body: Block = [],
  code: DiagnosticCode = "syntax",
): Statement {
  return { kind: "invalid", diagnostic: error(code, message, span), body, span };
}

class Nester {
  readonly #pieces: readonly Placed[];
  #position = 0;
  #brokenHeaders = 0;
  #openArms = 0;
  #isPastLimit = false;

  constructor(pieces: readonly Placed[]) {
    this.#pieces = pieces;
  }

  get #next(): Placed | undefined {
    return this.#pieces[this.#position];
  }

  #skip(kind: Placed["kind"]): boolean {
    const isThere = this.#next?.kind === kind;
    if (isThere) this.#position++;
    return isThere;
  }

  statementsWhile(belongs: (piece: Placed) => boolean, depth: number): Statement[] {
    const statements: Statement[] = [];
    for (let piece = this.#next; piece && belongs(piece); piece = this.#next) {
      this.#position++;
      if (piece.kind !== ";") statements.push(this.#statement(piece, depth + 1));
    }
    return statements;
  }

  #statement(piece: Placed, depth: number): Statement {
    const { span } = piece;
    if (depth > LIMITS.nesting)
      return this.#giveUp(`blocks nest more than ${LIMITS.nesting} deep`, span);
    switch (piece.kind) {
      case "statement":
        return piece.statement;
      case "header":
        return piece.complete(this.#requiredBody(piece, depth));
      case "if":
        return this.#conditional(piece, depth);
      case "switch":
        return this.#switch(piece, depth);
      case "union":
        return this.#union(piece, depth);
      case "invalid":
        return this.#invalid(piece, depth);
      case "end":
        return invalid("this end closes nothing: indent the lines that it ends", span);
      case "then":
      case "elif":
      case "else":
        return invalid(`this ${piece.kind} has no if`, span, this.#body(piece, depth));
      case "case": {
        const body = this.#body(piece, depth);
        if (this.#brokenHeaders === 0) return invalid("this case is outside a switch", span, body);
        // The broken line above may have been the switch. The case is kept for its own faults.
        const subject: Expression = { kind: "list", items: [], span };
        return { kind: "switch", subject, cases: [{ span, values: piece.values, body }], span };
      }
      default:
        return invalid(`unexpected "${piece.kind}"`, span);
    }
  }

  #giveUp(message: string, span: Span): Statement {
    [this.#position, this.#isPastLimit] = [this.#pieces.length, true];
    return invalid(message, span, [], "limit");
  }

  #body(header: Placed, depth: number): Block {
    if (this.#next?.kind === "{") return this.#braced(this.#next, depth);
    // In C's `if (a) b; c;` the header governs one statement. With `then` or a colon, the line.
    const takesOne = "isOpened" in header && !header.isOpened && this.#next?.line === header.line;
    const start = this.#position;
    const body = this.statementsWhile((piece) => {
      if (CLOSERS.has(piece.kind)) return false;
      if (piece.line !== header.line) return piece.indent > header.indent;
      return !takesOne || piece.kind === ";" || this.#position === start;
    }, depth);
    if (this.#next?.kind === "end" && this.#next.indent >= Math.floor(header.indent))
      this.#position++;
    return body;
  }

  /** A `then` that begins the next line opens the body in its header's place. */
  #openerOf(header: Placed): Placed {
    const piece = this.#next;
    const isOpen = "isOpened" in header && header.isOpened;
    if (piece?.kind !== "then" || isOpen || piece.indent < header.indent) return header;
    this.#position++;
    return piece;
  }

  #requiredBody(header: Placed, depth: number): Block {
    const isBraced = this.#next?.kind === "{";
    const body = this.#body(header, depth);
    if (body.length > 0 || isBraced) return body;
    return [invalid("nothing is indented under this line", header.span)];
  }

  #braced(open: Placed, depth: number): Block {
    this.#position++;
    const body = this.statementsWhile((piece) => piece.kind !== "}", depth);
    if (!this.#next && !this.#isPastLimit)
      return [...body, invalid('this "{" is never closed', open.span)];
    this.#position++;
    return body;
  }

  #conditional(header: Placed & { kind: "if" | "elif" }, depth: number): Statement {
    const { condition, span } = header;
    if (this.#openArms >= MOST_ARMS)
      return this.#giveUp(`a chain of conditions has more than ${MOST_ARMS} arms`, span);
    const ifTrue = this.#requiredBody(this.#openerOf(header), depth);
    this.#openArms++;
    const other = this.#takeElse(header);
    let ifFalse: Block = [];
    if (other?.kind === "elif") ifFalse = [this.#conditional(other, depth)];
    else if (other) {
      // An `else if` on one line continues the chain, and is no deeper than its first `if`.
      const chained = this.#next?.kind === "if" && this.#next.line === other.line;
      ifFalse = this.#requiredBody(other, chained ? depth - 1 : depth);
    }
    this.#openArms--;
    return { kind: "if", condition, ifTrue, ifFalse, span };
  }

  /** An `else` belongs to the innermost `if` that is not indented further than it. */
  #takeElse(header: Placed): Placed | undefined {
    const piece = this.#next;
    if (piece?.kind !== "else" && piece?.kind !== "elif") return undefined;
    if (piece.indent < header.indent) return undefined;
    this.#position++;
    return piece;
  }

  #switch(header: Placed & { kind: "switch" }, depth: number): Statement {
    const isBraced = this.#skip("{");
    const cases: SwitchCase[] = [];
    for (let piece = this.#next; piece && piece.indent >= header.indent; piece = this.#next) {
      if (piece.kind !== "case" && (piece.kind !== "invalid" || piece.indent === header.indent))
        break;
      this.#position++;
      const { span } = piece;
      if (piece.kind === "invalid")
        cases.push({ span, values: [], body: [this.#invalid(piece, depth)] });
      else {
        const body = this.#body(piece, depth);
        // C ends each case with `break`, which there leaves the switch and no loop.
        const endsInBreak = isBraced && body.at(-1)?.kind === "leave";
        cases.push({ span, values: piece.values, body: endsInBreak ? body.slice(0, -1) : body });
      }
    }
    if (isBraced) this.#skip("}");
    if (cases.length === 0) return invalid("this switch has no case", header.span);
    return { kind: "switch", subject: header.subject, cases, span: header.span };
  }

  #union(header: Placed, depth: number): Statement {
    const body = this.#body(header, depth);
    const members = body.filter((statement) => statement.kind === "declare");
    const [last] = this.#next?.kind === "statement" ? [this.#next.statement] : [];
    if (last?.kind !== "perform" || members.length < body.length) {
      return invalid("a union is written typedef union { declarations } name;", header.span, body);
    }
    this.#position++;
    return { kind: "union", name: last.call.callee.name, members, span: header.span };
  }

  /** A broken line may have been a header, so it takes its block and its `else` with it. */
  #invalid(piece: Placed & { kind: "invalid" }, depth: number): Statement {
    this.#brokenHeaders++;
    const opener = this.#openerOf(piece);
    const body = [...this.#body(opener, depth)];
    this.#brokenHeaders--;
    while (this.#next?.indent === piece.indent || this.#next?.indent === opener.indent) {
      const other = this.#takeElse(piece);
      if (!other) break;
      body.push(...this.#body(other, depth));
    }
    return { kind: "invalid", diagnostic: piece.diagnostic, body, span: piece.span };
  }
}

/** Turns a `leave` or `continue` that is outside every loop into a syntax error. */
function checkJumps(block: Block): Block {
  return block.map((statement) => {
    switch (statement.kind) {
      case "leave":
      case "continue":
        return invalid("there is no loop here to jump out of", statement.span);
      case "if": {
        const { ifTrue, ifFalse } = statement;
        return { ...statement, ifTrue: checkJumps(ifTrue), ifFalse: checkJumps(ifFalse) };
      }
      case "switch": {
        const cases = statement.cases.map((arm) => ({ ...arm, body: checkJumps(arm.body) }));
        return { ...statement, cases };
      }
      case "function":
        return { ...statement, body: checkJumps(statement.body) };
      default:
        return statement;
    }
  });
}
