// What a linker does for functions with two entries. A caller enters at the global one with its
// address in r12, from which the function finds its TOC, or else at the local one, just after that.
import type { AssemblyExpression, Operation } from "../syntax/parse-assembly.js";
import { TOC } from "./abi.js";
import type { Item, Layout } from "./layout.js";

/** Gives an item's operation as it is once linked. */
export function linkerOf(layout: Layout): (item: Item) => Operation {
  const { localEntries } = layout;
  if (localEntries.size === 0) return ({ operation }) => operation;
  const entries = entriesBeforeNops(layout);
  return ({ operation, scope }) => {
    const toLocalEntry = (left: AssemblyExpression): AssemblyExpression => {
      const offset = left.kind === "symbol" ? localEntries.get(left.text) : undefined;
      if (!offset) return left;
      const { span } = left;
      const right = { kind: "number", text: String(offset), span } as const;
      return { kind: "binary", operator: "+", left, right, span };
    };
    const fromGlobalEntry = (whole: AssemblyExpression): AssemblyExpression => {
      if (whole.kind === "modified") return { ...whole, operand: fromGlobalEntry(whole.operand) };
      if (whole.kind !== "binary" || whole.operator !== "-") return whole;
      const { left, right } = whole;
      if (left.kind !== "symbol" || left.text !== TOC) return whole;
      const address =
        right.kind === "symbol"
          ? scope.symbol(right.text)?.value
          : right.kind === "local"
            ? scope.local(right.label, right.isForward)
            : undefined;
      const text = address === undefined ? undefined : entries.get(address);
      if (text === undefined) return whole;
      return { ...whole, right: { kind: "symbol", text, span: right.span } };
    };
    const operands = operation.operands.map((operand) => ({
      ...operand,
      expression: fromGlobalEntry(toLocalEntry(operand.expression)),
    }));
    return { ...operation, operands };
  };
}

/**
 * With `-fpatchable-function-entry`, gcc 12 puts `nop`s at the global entry and measures the TOC
 * from after them, as if r12 pointed there. That works once ld has made the address absolute.
 * This gives each such function by the address that follows its `nop`s.
 */
function entriesBeforeNops({ items, localEntries }: Layout): Map<bigint, string> {
  const ends = new Map<bigint, bigint>();
  for (const [at, { operation, scope }] of items.entries()) {
    const next = items[at + 1]?.scope.here;
    if (operation.mnemonic.text === "nop" && next !== undefined) ends.set(scope.here, next);
  }
  const entries = new Map<bigint, string>();
  for (const [name, offset] of localEntries) {
    const start = items[0]?.scope.symbol(name)?.value;
    if (start === undefined) continue;
    let after = start;
    for (let next; (next = ends.get(after)) !== undefined && next > after;) after = next;
    if (after > start && after < start + offset) entries.set(after, name);
  }
  return entries;
}
