// Walks all the pseudocode that a run may pass through, given only some of its inputs. Where a
// choice follows from those inputs, the other way is not walked.
import { integer, truth, vector } from "../../interp/known/values.js";
import { list, text, type Value } from "../../interp/value.js";
import type { Way } from "../../search/coverage.js";
import { codeOf, statementsOf } from "../../search/reach.js";
import type { Spec, SpecFunction } from "../../spec/model.js";
import type { Binary, Block, Call, Expression, Statement } from "../../syntax/ast.js";
import { parseExpression } from "../../syntax/parse.js";
import { allStatements, blocksOf, inputsOf, operandsOf } from "../../syntax/walk.js";
import { rootOf, targetsOf } from "../../syntax/walk.js";
import { LIMITS } from "../../text/limits.js";
import type { Snippet, Span } from "../../text/source.js";
import { builtIn, compared, eitherOf, itemOf, keyOf, memberOf } from "./partial.js";
import { truthOf, UNKNOWN } from "./partial.js";

/** What may run. */
export class Live {
  readonly expressions = new Set<Expression>();
  /** Each statement, and each conditional expression, with the ways that it may go. */
  readonly ways = new Map<Span, Set<Way>>();

  add(span: Span, way: Way): void {
    this.ways.set(span, (this.ways.get(span) ?? new Set<Way>()).add(way));
  }
}

/** The code changes something that was taken to be known, so nothing can be concluded. */
export class Unsettled extends Error {}

/** One walk through a body or a function. */
interface Visit {
  readonly scope: Block;
  /** Only names that keep one value throughout are known. */
  readonly names: Map<string, Value>;
  /** Whether the inputs are out of sight, as they may be in a page's block that has bindings. */
  readonly isBlind: boolean;
  /** Parameters that stand for a known value of the caller's. */
  readonly shared: ReadonlySet<string>;
  readonly returned: Value[];
}

const COMPARISONS = ["=", "!=", "<", ">", "<=", ">="] as const;

function timesAssigned(block: Block, name: string): number {
  const roots = allStatements(block).flatMap(targetsOf).map(rootOf);
  return roots.filter((root) => root.kind === "name" && root.name === name).length;
}

export class Walker {
  readonly #spec: Spec;
  readonly #inputs: ReadonlyMap<string, Value>;
  readonly #live: Live;
  /** What each call gave, or undefined if it never returns. */
  readonly #calls = new Map<string, Value | undefined>();
  readonly #named = new Set<Snippet>();
  #depth = 0;

  constructor(spec: Spec, inputs: ReadonlyMap<string, Value>, live: Live) {
    this.#spec = spec;
    this.#inputs = inputs;
    this.#live = live;
  }

  /** Undefined if the code never comes to an end. */
  code(
    snippet: Snippet,
    given: ReadonlyMap<string, Value> = new Map(),
    isBlind = false,
  ): Value | undefined {
    const scope = statementsOf(snippet);
    const shared = new Set([...given].flatMap(([name, value]) => (value === UNKNOWN ? [] : name)));
    const visit: Visit = { scope, names: new Map(given), isBlind, shared, returned: [] };
    for (const target of allStatements(scope).flatMap(targetsOf)) this.#forget(target, visit);
    if (this.#block(scope, visit)) visit.returned.push(UNKNOWN);
    return visit.returned.length > 0 ? eitherOf(visit.returned) : undefined;
  }

  expression(snippet: Snippet, isBlind = false): Value {
    const visit = { scope: [], names: new Map(), isBlind, shared: new Set<string>(), returned: [] };
    return this.#value(parseExpression(snippet), visit);
  }

  /** A page's blocks may bind any name, so nothing is known in them. */
  takeovers(body: SpecFunction["body"]): void {
    for (const snippet of codeOf(body)) this.code(snippet, new Map(), true);
    for (const { link } of body.takeovers)
      for (const snippet of [link.when, ...link.bindings.map(({ value }) => value)])
        if (snippet) this.expression(snippet, true);
  }

  #forget(target: Expression, { names, shared }: Visit): void {
    const root = rootOf(target);
    if (root.kind !== "name") return;
    // An assignment to part of a parameter reaches the caller's own value.
    if (root !== target && shared.has(root.name)) throw new Unsettled();
    names.set(root.name, UNKNOWN);
  }

  /** Whether a run may come out at its end. */
  #block(block: Block, visit: Visit): boolean {
    for (const statement of block)
      if (statement.kind === "function")
        this.#block(statement.body, { ...visit, names: new Map(), isBlind: true, returned: [] });
    return block.every((each) => each.kind === "function" || this.#statement(each, visit));
  }

  #statement(statement: Statement, visit: Visit): boolean {
    const { span } = statement;
    this.#live.add(span, "run");
    if (statement.kind === "perform") return this.#call(statement.call, visit) !== undefined;
    for (const target of targetsOf(statement)) this.#target(target, visit);
    const [value = UNKNOWN] = inputsOf(statement).map((each) => this.#value(each, visit));
    switch (statement.kind) {
      case "if":
        return this.#ways(span, value)
          .map((way) => this.#block(way ? statement.ifTrue : statement.ifFalse, visit))
          .includes(true);
      case "assign":
        this.#assign(statement.target, value, visit);
        return true;
      case "each":
        this.#each(statement, value, visit);
        return true;
      case "return":
      case "stop":
        visit.returned.push(value);
        return false;
      case "leave":
      case "continue":
        return false;
      default:
        for (const way of ["true", "false", "none"] as const) this.#live.add(span, way);
        if (statement.kind === "switch")
          for (const arm of statement.cases) this.#live.add(arm.span, "case");
        for (const inner of blocksOf(statement)) this.#block(inner, visit);
        return true;
    }
  }

  #target(target: Expression, visit: Visit): void {
    this.#value(target, visit);
    const call = rootOf(target);
    if (call.kind !== "call") return;
    const setter = this.#spec.functions.get(`set_${call.callee.name}`);
    if (setter) this.#once(setter, []);
  }

  /** A record is known from where a name is given it, if that is outside any choice or loop and is the only time. */
  #assign(target: Expression, value: Value, { scope, names }: Visit): void {
    const isCertain = scope.some((each) => each.kind === "assign" && each.target === target);
    if (target.kind !== "name" || value.kind !== "table" || !isCertain) return;
    if (timesAssigned(scope, target.name) === 1) names.set(target.name, value);
  }

  /** The loop's variables are known in each pass, unless its body assigns to them too. */
  #each({ target, body }: Statement & { kind: "each" }, items: Value, visit: Visit): void {
    const variables = target.kind === "list" ? target.items : [target];
    for (const item of items.kind === "list" ? items.items : [UNKNOWN]) {
      const names = new Map(visit.names);
      for (const [at, each] of variables.entries())
        if (each.kind === "name" && timesAssigned(body, each.name) === 0)
          names.set(each.name, each === target ? item : itemOf(item, integer(at)));
      this.#block(body, { ...visit, names });
    }
  }

  #ways(span: Span, condition: Value): boolean[] {
    const ways = [true, false].filter((way) => truthOf(condition) !== !way);
    for (const way of ways) this.#live.add(span, way ? "true" : "false");
    return ways;
  }

  #value(expression: Expression, visit: Visit): Value {
    const of = (part: Expression): Value => this.#value(part, visit);
    this.#live.expressions.add(expression);
    switch (expression.kind) {
      case "number":
        return expression.width === undefined
          ? integer(expression.value)
          : vector(expression.width, { value: expression.value, marks: 0n });
      case "text":
        return text(expression.text);
      case "name":
        return this.#name(expression.name, visit);
      case "group":
        return of(expression.inner);
      case "member":
        return memberOf(of(expression.base), expression.member.name);
      case "index":
        return itemOf(of(expression.base), of(expression.index));
      case "list":
        return list(expression.items.map(of));
      case "call":
        return this.#call(expression, visit) ?? UNKNOWN;
      case "binary":
        return this.#binary(expression, visit);
      case "conditional":
        return eitherOf(
          this.#ways(expression.span, of(expression.condition)).map((way) =>
            of(way ? expression.ifTrue : expression.ifFalse),
          ),
        );
      default: {
        const [operand = UNKNOWN] = operandsOf(expression).map(of);
        const isSet =
          expression.kind === "unary" && expression.operator === "not"
            ? truthOf(operand)
            : undefined;
        return isSet === undefined ? UNKNOWN : truth(!isSet);
      }
    }
  }

  #binary({ operator, left, right, span }: Binary, visit: Visit): Value {
    const first = this.#value(left, visit);
    const decider = operator === "and" ? false : operator === "or" ? true : undefined;
    if (decider !== undefined && truthOf(first) === decider) return truth(decider);
    const second = this.#value(right, visit);
    const comparison = COMPARISONS.find((each) => each === operator);
    if (comparison) return compared(comparison, first, second, span);
    const [one, other] = [truthOf(first), truthOf(second)];
    if (decider === undefined || other === undefined) return UNKNOWN;
    return other === decider || one !== undefined ? truth(other) : UNKNOWN;
  }

  /** A view, or an input that an instruction supplies, is code too. */
  #name(name: string, { names, isBlind }: Visit): Value {
    const view = this.#spec.views.get(name);
    const code = view?.kind === "packed" ? undefined : view?.expression;
    for (const snippet of [code, this.#spec.inputs.get(name)?.supplied]) {
      if (!snippet || this.#named.has(snippet)) continue;
      this.#named.add(snippet);
      this.expression(snippet);
    }
    return names.get(name) ?? ((!isBlind && this.#inputs.get(name)) || UNKNOWN);
  }

  #call(call: Call, visit: Visit): Value | undefined {
    const { name } = call.callee;
    this.#live.expressions.add(call);
    const values = call.args.map((each) => this.#value(each, visit));
    if (visit.scope.some((each) => each.kind === "function" && each.name.name === name)) {
      if (values.some(({ kind }) => kind === "table" || kind === "list")) throw new Unsettled();
      return UNKNOWN;
    }
    const called = this.#spec.functions.get(name);
    if (called) return this.#once(called, values);
    return name === "trap" ? undefined : builtIn(name, values);
  }

  #once({ name, parameters, body }: SpecFunction, values: readonly Value[]): Value | undefined {
    const given = new Map(
      parameters?.map(({ name: each, takes }, at) => [
        each,
        (takes === "value" && values[at]) || UNKNOWN,
      ]),
    );
    const key = `${name}(${[...given.values()].map(keyOf).join()})`;
    if (this.#calls.has(key)) return this.#calls.get(key);
    if (++this.#depth > LIMITS.nesting) throw new Unsettled();
    // This is what a call of itself gives.
    this.#calls.set(key, UNKNOWN);
    if (parameters && body.takeovers.length === 0)
      this.#calls.set(key, this.code(body.code, given));
    else this.takeovers(body);
    this.#depth--;
    return this.#calls.get(key);
  }
}
