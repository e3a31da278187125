import type { Variables } from "../paths.js";

interface Entry<Content> {
  readonly name: string;
  content: Content;
  readonly earlier: Entry<Content> | undefined;
}

/** With more names than this, a table is quicker than a search. */
const MOST_SEARCHED = 24;

/** Most frames hold a few names for a moment, and a chain of them is far cheaper to make than a `Map`. */
export class Locals<Content> implements Variables<Content> {
  private latest: Entry<Content> | undefined = undefined;
  private size = 0;
  private table: Map<string, Entry<Content>> | undefined = undefined;

  get(name: string): Content | undefined {
    return this.find(name)?.content;
  }

  set(name: string, content: Content): void {
    const entry = this.find(name);
    if (entry) entry.content = content;
    else {
      this.latest = { name, content, earlier: this.latest };
      if (++this.size > MOST_SEARCHED) this.index(this.latest);
    }
  }

  *[Symbol.iterator](): Iterator<readonly [string, Content]> {
    for (const { name, content } of this.entries()) yield [name, content];
  }

  private find(name: string): Entry<Content> | undefined {
    if (this.table) return this.table.get(name);
    let entry = this.latest;
    while (entry && entry.name !== name) entry = entry.earlier;
    return entry;
  }

  private index(latest: Entry<Content>): void {
    this.table ??= new Map(this.entries().map((entry) => [entry.name, entry]));
    this.table.set(latest.name, latest);
  }

  private entries(): Entry<Content>[] {
    const all = [];
    for (let entry = this.latest; entry; entry = entry.earlier) all.push(entry);
    return all.toReversed();
  }
}
