// Where a program starts.
import { namesIn } from "../syntax/parse-assembly.js";
import type { Layout } from "./layout.js";

export interface Startup {
  /** `_start`, `main`, or an exported name that happens to come first. */
  readonly name: string | undefined;
  /** There is no `_start`, yet the program has a `main` or is written to be linked. */
  readonly isInDoubt: boolean;
  /** It is written to be linked, so it expects the registers that Linux gives a program. */
  readonly followsAbi: boolean;
}

export function entryOf(layout: Layout, start: bigint): { entry: bigint; startup: Startup } {
  const { symbols, declarations, items } = layout;
  const addressOf = (name: string): bigint | undefined =>
    symbols.scopeAt(start).symbol(name)?.value;
  const exported = [...declarations.exported].filter((name) => symbols.isLabel(name));
  const main = exported.includes("main") ? addressOf("main") : undefined;
  // Code that comes before `main` and calls it is the program's own way in.
  const isMainFirst =
    main !== undefined &&
    !items.some(
      ({ operation, scope, data }) =>
        !data && scope.here < main && namesIn(operation).includes("main"),
    );
  const name = symbols.has("_start")
    ? "_start"
    : isMainFirst
      ? "main"
      : exported.find((each) => addressOf(each) === start);
  const followsAbi = declarations.namesAbi || exported.includes(name ?? "");
  const isInDoubt =
    name !== "_start" && (followsAbi || (symbols.isLabel("main") && addressOf("main") !== start));
  return {
    entry: (name === undefined ? undefined : addressOf(name)) ?? start,
    startup: { name, isInDoubt, followsAbi },
  };
}
