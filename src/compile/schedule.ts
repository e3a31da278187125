// Turns a graph into statements, computing each node only under the conditions that need it.
import type { Code, Node } from "./graph.js";

export interface Test {
  readonly node: Node;
  readonly holds: boolean;
}

/** A line of code, with the values that it uses. */
export interface Line {
  readonly parts: readonly string[];
  readonly operands: readonly Code[];
  /** It runs only if all of these pass. */
  readonly guards?: readonly Test[];
  /** A node with no operands but numbers, whose value the line changes. */
  readonly changes?: Node;
}

export const line = (parts: readonly string[], ...operands: Code[]): Line => ({ parts, operands });

/** A node that is used once is written where it is used, up to this many deep. */
const MOST_NESTED = 24;

/** V8 does not optimise a very large function, so long code is cut after this many characters. */
const STAGE_LENGTH = 20_000;

export interface Statements {
  /** They run in turn, and each can be a function of its own. */
  readonly stages: readonly string[];
  /** Declares the variables that pass from one stage to another. */
  readonly shared: string;
}

interface Facts {
  uses: number;
  depth: number;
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
export function schedule(prompt: readonly Line[], late: readonly Line[]): Statements {
  const facts = new Map<Item, Facts>();
  const order: Item[] = [];
  const changed = new Set<Node | undefined>();
  /** Those needed after a line has changed them, which are therefore read at the very start. */
  const early = new Set<Node>();
  const visit = (code: Code, uses: number): void => {
    if (typeof code === "number") return;
    let known = facts.get(code);
    if (!known) {
      for (const operand of code.operands) visit(operand, 1);
      known = { uses: 0, depth: 0, tests: -1n, position: order.push(code) };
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
  return write(items, facts, placeItems(items, facts));
}

const isNode = (item: Item): item is Node => "id" in item;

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
      if (holds ? ifFalse === 0 : ifFalse === 1)
        bits = implied(first, true) | implied(ifTrue, holds);
      else if (holds ? ifTrue === 0 : ifTrue === 1)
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
      facts.set(item, { uses: 0, depth: 0, tests: passed, position: 0 });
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

function write(
  items: readonly Item[],
  facts: ReadonlyMap<Item, Facts>,
  tests: readonly Test[],
): Statements {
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
  const stages: string[] = [];
  const [shared, open]: [Set<Node>, Test[]] = [new Set(), []];
  let [text, own] = ["", new Set<Node>()];
  const locals: Set<Node>[] = [];
  const textOf = (code: Code): string => {
    if (typeof code === "number") return code < 0 ? `(${code})` : String(code);
    if (!named.has(code)) return `(${filled(code)})`;
    if (!own.has(code)) shared.add(code);
    return `v${code.id}`;
  };
  const filled = ({ parts, operands }: Line): string =>
    operands.reduce<string>(
      (done, operand, at) => done + textOf(operand) + parts[at + 1],
      parts[0] ?? "",
    );
  const endStage = (): void => {
    stages.push(text + "}".repeat(open.splice(0).length));
    locals.push(own);
    [text, own] = ["", new Set()];
  };

  for (const item of items) {
    if (isNode(item) && !named.has(item)) continue;
    if (text.length > STAGE_LENGTH) endStage();
    const wanted = testsOf(facts.get(item)?.tests ?? 0n);
    const stale = open.findIndex((test) => !wanted.includes(test));
    if (stale >= 0) text += "}".repeat(open.splice(stale).length);
    for (const test of wanted.filter((each) => !open.includes(each))) {
      text += `if(${test.holds ? "" : "!"}${textOf(test.node)}){`;
      open.push(test);
    }
    text += isNode(item) ? `v${item.id}=${filled(item)};\n` : `${filled(item)}\n`;
    if (isNode(item)) own.add(item);
  }
  endStage();
  const declare = (nodes: readonly Node[]): string =>
    nodes.length > 0 ? `var ${nodes.map(({ id }) => `v${id}=0`).join()};\n` : "";
  return {
    shared: declare([...shared]),
    stages: stages.map(
      (stage, at) => declare([...(locals[at] ?? [])].filter((node) => !shared.has(node))) + stage,
    ),
  };
}

/** The nodes that get a variable: those used twice, those nested deep, and the tests around them. */
function namedNodes(
  items: readonly Item[],
  facts: ReadonlyMap<Item, Facts>,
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
  const nameTestsOf = (item: Item): void => {
    for (const test of testsOf(facts.get(item)?.tests ?? 0n)) named.add(test.node);
  };
  for (const item of items) if (!isNode(item)) nameTestsOf(item);
  for (const node of named) nameTestsOf(node);
  return named;
}
