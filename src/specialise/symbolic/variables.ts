import type { Variables } from "../../interp/paths.js";
import type { Journal, Variable } from "./journal.js";

/** How one kind of content behaves where paths part and meet. */
export interface Kind<Content> {
  /** Either side is undefined if its paths never assigned the name. */
  readonly merge: Variable<Content | undefined>["merge"];
  /** Undefined if the current path has not assigned it. */
  readonly present: (content: Content | undefined) => Content | undefined;
}

/** Names whose changes go through the journal. */
export class JournalledVariables<Content> implements Variables<Content> {
  isClosed = false;
  readonly #variables = new Map<string, Variable<Content | undefined>>();
  readonly #journal: Journal;
  readonly #kind: Kind<Content>;

  constructor(journal: Journal, kind: Kind<Content>) {
    this.#journal = journal;
    this.#kind = kind;
  }

  get(name: string): Content | undefined {
    return this.#kind.present(this.#variables.get(name)?.content);
  }

  set(name: string, content: Content): void {
    const { merge } = this.#kind;
    const variable = this.#variables.get(name) ?? { content: undefined, owner: this, merge };
    this.#variables.set(name, variable);
    this.#journal.set(variable, content);
  }

  close(): void {
    this.isClosed = true;
  }

  /** The names that some path has assigned. */
  *[Symbol.iterator](): Iterator<readonly [string, Content]> {
    for (const [name, { content }] of this.#variables) if (content) yield [name, content];
  }
}
