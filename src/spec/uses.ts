import type { Block } from "../syntax/ast.js";
import { allStatements, inputsOf, namesIn, rootOf, targetsOf } from "../syntax/walk.js";
import type { Spec } from "./model.js";
import { isState } from "./registers.js";

/** Stands among the written names for a register that some local picks. */
export const INDIRECT = "";

/** The names that code assigns, that it reads, and that it reads above any assignment to them. */
export interface Uses {
  readonly written: ReadonlySet<string>;
  readonly read: ReadonlySet<string>;
  readonly readFirst: ReadonlySet<string>;
}

export function usesIn(spec: Spec, body: Block): Uses {
  const [written, read, readFirst] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const reads = (name: string): void => {
    read.add(name);
    if (!written.has(name)) readFirst.add(name);
  };

  for (const statement of allStatements(body)) {
    for (const name of inputsOf(statement).flatMap(namesIn)) reads(name);
    for (const target of targetsOf(statement)) {
      const root = rootOf(target);
      const name = root.kind === "call" ? root.callee.name : root.kind === "name" ? root.name : "";
      if (isState(spec, name)) {
        const pickers = namesIn(target).filter((other) => other !== name);
        for (const picker of pickers) {
          reads(picker);
          written.add(picker.replace(/^_/, "")).add(INDIRECT);
        }
      } else {
        // An index or an address in a target is read.
        for (const other of namesIn(target)) if (other !== name) reads(other);
        if (root.kind === "name") written.add(name);
      }
    }
  }
  return { written, read, readFirst };
}
