// Turns a graph into statements, computing each node only under the conditions that need it.
import type { Code, Node } from "./graph.js";

/** A line of code, with the values that it uses. */
export interface Line {
  readonly parts: readonly string[];
  readonly operands: readonly Code[];
}

export const line = (parts: readonly string[], ...operands: Code[]): Line => ({ parts, operands });

/** A node that is used once is written where it is used, up to this many deep. */
const MOST_NESTED = 24;

interface Facts {
  uses: number;
  depth: number;
  /** The tests that hold wherever it is used, one bit for each. */
  tests: bigint;
  position: number;
}

interface Test {
  readonly node: Node;
  readonly holds: boolean;
}

/**
 * The statements for some lines. `checks` run as soon as their values are ready. `effects` may
 * change what nodes read, so they run only after every value has been computed.
 */
export function schedule(checks: readonly Line[], effects: readonly Line[]): string {
  const facts = new Map<Node, Facts>();
  const order: (Node | Line)[] = [];
  const visit = (code: Code, uses = 1): void => {
    if (typeof code === "number") return;
    let known = facts.get(code);
    if (!known) {
      for (const operand of code.operands) visit(operand);
      known = { uses: 0, depth: 0, tests: -1n, position: order.push(code) };
      facts.set(code, known);
    }
    known.uses += uses;
  };
  for (const check of checks) {
    for (const operand of check.operands) visit(operand);
    order.push(check);
  }
  for (const { operands } of effects) for (const operand of operands) visit(operand, 2);
  const tests = placeNodes(order, effects, facts);
  return write([...order, ...effects], facts, tests);
}

const isNode = (item: Node | Line): item is Node => "id" in item;

/** Works out each node's `tests`, and gives the test that each bit stands for. */
function placeNodes(
  order: readonly (Node | Line)[],
  effects: readonly Line[],
  facts: ReadonlyMap<Node, Facts>,
): Test[] {
  const tests: Test[] = [];
  const implications = new Map<string, bigint>();
  const implied = (node: Code | undefined, holds: boolean): bigint => {
    if (typeof node !== "object") return 0n;
    const key = `${node.id} ${holds}`;
    let bits = implications.get(key);
    if (bits === undefined) {
      // `a ? b : 0` is a conjunction, and `a ? 1 : b` a disjunction.
      const [first, ifTrue, ifFalse] = node.isChoice ? node.operands : [];
      if (holds ? ifFalse === 0 : ifFalse === 1)
        bits = implied(first, true) | implied(ifTrue, holds);
      else if (holds ? ifTrue === 0 : ifTrue === 1)
        bits = implied(first, false) | implied(ifFalse, holds);
      else bits = 1n << BigInt(tests.push({ node, holds }) - 1);
      implications.set(key, bits);
    }
    return bits;
  };
  for (const item of [...order, ...effects].toReversed()) {
    const own = isNode(item) ? (facts.get(item)?.tests ?? 0n) : 0n;
    for (const [at, operand] of item.operands.entries()) {
      const known = typeof operand === "object" && facts.get(operand);
      const isArm = at > 0 && isNode(item) && item.isChoice;
      if (known) known.tests &= isArm ? own | implied(item.operands[0], at === 1) : own;
    }
  }
  return tests;
}

function write(
  items: readonly (Node | Line)[],
  facts: ReadonlyMap<Node, Facts>,
  tests: readonly Test[],
): string {
  const testsOf = (bits: bigint): Test[] => {
    const digits = bits.toString(2);
    const found = [];
    for (let at = digits.indexOf("1"); at >= 0; at = digits.indexOf("1", at + 1))
      found.push(tests[digits.length - 1 - at]);
    const positionOf = ({ node }: Test): number => facts.get(node)?.position ?? 0;
    return found
      .filter((test) => test !== undefined)
      .toSorted((a, b) => positionOf(a) - positionOf(b));
  };
  const named = namedNodes(items, facts, testsOf);
  const textOf = (code: Code): string => {
    if (typeof code === "number") return code < 0 ? `(${code})` : String(code);
    return named.has(code) ? `v${code.id}` : `(${filled(code)})`;
  };
  const filled = ({ parts, operands }: Line): string =>
    operands.reduce<string>(
      (text, operand, at) => text + textOf(operand) + parts[at + 1],
      parts[0] ?? "",
    );

  let text = named.size > 0 ? `let ${[...named].map(({ id }) => `v${id}=0`).join()};\n` : "";
  const open: Test[] = [];
  for (const item of items) {
    if (isNode(item) && !named.has(item)) continue;
    const wanted = testsOf(isNode(item) ? (facts.get(item)?.tests ?? 0n) : 0n);
    const stale = open.findIndex((test) => !wanted.includes(test));
    if (stale >= 0) text += "}".repeat(open.splice(stale).length);
    for (const test of wanted.filter((each) => !open.includes(each))) {
      text += `if(${test.holds ? "" : "!"}${textOf(test.node)}){`;
      open.push(test);
    }
    text += isNode(item) ? `v${item.id}=${filled(item)};\n` : `${filled(item)}\n`;
  }
  return text + "}".repeat(open.length);
}

/** The nodes that get a variable: those used twice, those nested deep, and the tests around them. */
function namedNodes(
  items: readonly (Node | Line)[],
  facts: ReadonlyMap<Node, Facts>,
  testsOf: (bits: bigint) => Test[],
): Set<Node> {
  const named = new Set<Node>();
  const depthOf = (code: Code): number =>
    typeof code === "number" ? 0 : (facts.get(code)?.depth ?? 0);
  for (const node of items.filter(isNode)) {
    const known = facts.get(node);
    const depth = 1 + Math.max(0, ...node.operands.map(depthOf));
    if (known && known.uses === 1 && depth < MOST_NESTED) known.depth = depth;
    else named.add(node);
  }
  for (const node of named)
    for (const test of testsOf(facts.get(node)?.tests ?? 0n)) named.add(test.node);
  return named;
}
