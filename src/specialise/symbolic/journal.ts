import type { Term } from "../../ir/ir.js";

/** Once it is closed, nothing reads its variables again, so they need not be merged. */
export interface Owner {
  isClosed: boolean;
}

/** Anything that changes as code runs. Each path sees its own value. */
export interface Variable<Content> {
  content: Content;
  readonly owner?: Owner;
  /** Whether it holds something learnt, which is lost where paths meet unless all have learnt it. */
  readonly isFact?: boolean;
  merge(condition: Term, ifTrue: Content, ifFalse: Content): Content;
}

export type Changes = ReadonlyMap<Variable<unknown>, unknown>;

/** Records every change to a variable, so that a path can be taken back and another tried. */
export class Journal {
  readonly #entries: (readonly [Variable<unknown>, unknown])[] = [];

  get position(): number {
    return this.#entries.length;
  }

  set<Content>(variable: Variable<Content>, content: Content): void {
    if (variable.content === content) return;
    this.#entries.push([variable, variable.content]);
    variable.content = content;
  }

  changesSince(position: number): Changes {
    const changes = new Map<Variable<unknown>, unknown>();
    for (const [variable] of this.#entries.slice(position))
      if (!variable.owner?.isClosed) changes.set(variable, variable.content);
    return changes;
  }

  undoTo(position: number): void {
    for (const [variable, old] of this.#entries.splice(position).toReversed())
      variable.content = old;
  }
}
