// Turns a graph into statements, computing each node only under the conditions that need it.
import type { Code, Node } from "./graph.js";

export interface Test {
  readonly node: Node;
  readonly holds: boolean;
}

/** Something that code does, with the values that it uses. */
export interface Line extends Pick<Node, "operands" | "write"> {
  /** It runs only if all of these pass. */
  readonly guards?: readonly Test[];
  /** A node with no operands but numbers, whose value the line changes. */
  readonly changes?: Node;
}

/** A node that is used once is written where it is used, up to this many deep. */
const MOST_NESTED = 24;

export interface Statement {
  /** A line to run, or a node to keep in a variable. */
  readonly item: Node | Line;
  /** It runs only if these pass. Their nodes have been kept already. */
  readonly tests: readonly Test[];
  /** The operations that it takes. */
  readonly size: number;
}

interface Facts {
  uses: number;
  depth: number;
  size: number;
  /** The tests that hold wherever it is used, one bit for each. */
  tests: bigint;
  position: number;
}

type Item = Node | Line;

const usedBy = ({ guards = [], operands }: Line): Code[] => [
  ...guards.map(({ node }) => node),
  ...operands,
];

/**
 * The statements for some lines. Each `prompt` line runs as soon as its values are ready. A `late`
 * one may change anything that nodes read, so those run only after every value has been computed.
 */
export function schedule(prompt: readonly Line[], late: readonly Line[]): Statement[] {
  const facts = new Map<Item, Facts>();
  const order: Item[] = [];
  const changed = new Set<Node | undefined>();
  /** Those needed after a line has changed them, which are therefore read at the very start. */
  const early = new Set<Node>();
  const visit = (code: Code, uses: number): void => {
    if (typeof code === "bigint") return;
    let known = facts.get(code);
    if (!known) {
      for (const operand of code.operands) visit(operand, 1);
      known = { uses: 0, depth: 0, size: 0, tests: -1n, position: order.push(code) };
      facts.set(code, known);
    }
    known.uses += uses;
    if (!changed.has(code)) return;
    early.add(code);
    Object.assign(known, { uses: Infinity, tests: 0n, position: 0 });
  };
  for (const each of prompt) {
    for (const code of usedBy(each)) visit(code, 1);
    order.push(each);
    changed.add(each.changes);
  }
  for (const each of late) for (const code of usedBy(each)) visit(code, 2);
  const items = [...early, ...order.filter((item) => !isNode(item) || !early.has(item)), ...late];
  return statementsOf(items, facts, placeItems(items, facts));
}

export const isNode = (item: Item): item is Node => "id" in item;

/** Works out each item's `tests`, and gives the test that each bit stands for. */
function placeItems(items: readonly Item[], facts: Map<Item, Facts>): Test[] {
  const tests: Test[] = [];
  const implications = new Map<string, bigint>();
  const implied = (node: Code | undefined, holds: boolean): bigint => {
    if (typeof node !== "object") return 0n;
    const key = `${node.id} ${holds}`;
    let bits = implications.get(key);
    if (bits === undefined) {
      // `a ? b : 0` is a conjunction, and `a ? 1 : b` a disjunction.
      const [first, ifTrue, ifFalse] = node.isChoice ? node.operands : [];
      if (holds ? ifFalse === 0n : ifFalse === 1n)
        bits = implied(first, true) | implied(ifTrue, holds);
      else if (holds ? ifTrue === 0n : ifTrue === 1n)
        bits = implied(first, false) | implied(ifFalse, holds);
      else bits = 1n << BigInt(tests.push({ node, holds }) - 1);
      implications.set(key, bits);
    }
    return bits;
  };
  for (const item of items.toReversed()) {
    if (!isNode(item)) {
      let passed = 0n;
      for (const { node, holds } of item.guards ?? []) {
        const known = facts.get(node);
        if (known) known.tests &= passed;
        passed |= implied(node, holds);
      }
      facts.set(item, { uses: 0, depth: 0, size: 0, tests: passed, position: 0 });
    }
    const own = facts.get(item)?.tests ?? 0n;
    for (const [at, operand] of item.operands.entries()) {
      const known = typeof operand === "object" && facts.get(operand);
      const isArm = at > 0 && isNode(item) && item.isChoice;
      if (known) known.tests &= isArm ? own | implied(item.operands[0], at === 1) : own;
    }
  }
  return tests;
}

function statementsOf(
  items: readonly Item[],
  facts: ReadonlyMap<Item, Facts>,
  tests: readonly Test[],
): Statement[] {
  const testsOf = (bits: bigint): Test[] => {
    if (bits === 0n) return [];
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
  const sizeOf = (code: Code): number =>
    typeof code === "bigint" || named.has(code) ? 0 : (facts.get(code)?.size ?? 0);
  return items.flatMap((item) => {
    const known = facts.get(item);
    const size = item.operands.reduce<number>((sum, operand) => sum + sizeOf(operand), 1);
    if (known) known.size = size;
    return isNode(item) && !named.has(item)
      ? []
      : { item, tests: testsOf(known?.tests ?? 0n), size };
  });
}

/** The nodes that get a variable: those used twice, those nested deep, and the tests around them. */
function namedNodes(
  items: readonly Item[],
  facts: ReadonlyMap<Item, Facts>,
  testsOf: (bits: bigint) => Test[],
): Set<Node> {
  const named = new Set<Node>();
  const depthOf = (code: Code): number =>
    typeof code === "bigint" ? 0 : (facts.get(code)?.depth ?? 0);
  for (const node of items.filter(isNode)) {
    const known = facts.get(node);
    const depth = 1 + Math.max(0, ...node.operands.map(depthOf));
    if (known && known.uses === 1 && depth < MOST_NESTED) known.depth = depth;
    else named.add(node);
  }
  const nameTestsOf = (item: Item): void => {
    for (const test of testsOf(facts.get(item)?.tests ?? 0n)) named.add(test.node);
  };
  for (const item of items) if (!isNode(item)) nameTestsOf(item);
  for (const node of named) nameTestsOf(node);
  return named;
}
