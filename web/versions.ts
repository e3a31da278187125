// The versions of every draft, in the browser's own database, which outlasts a tab.
import type { Work } from "../src/play/work.js";

const [DATABASE, TABLE] = ["msb0", "versions"];
const MOST_OF_A_DRAFT = 200;

/** All that a tab holds. */
export interface Snapshot {
  readonly work: Work;
  /** By file, the text that Revert took away. */
  readonly reverted: ReadonlyMap<string, string>;
}

/** Only the tab that began a version ever writes to it, so two tabs cannot lose each other's work. */
export interface Version extends Snapshot {
  readonly id: string;
  readonly draft: string;
  readonly time: number;
  /** The revision that the playground was started with. */
  readonly startedWith: string | undefined;
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function openDatabase(): Promise<IDBDatabase> {
  const request = indexedDB.open(DATABASE);
  request.onupgradeneeded = () =>
    request.result.createObjectStore(TABLE, { keyPath: "id" }).createIndex("draft", "draft");
  return resultOf(request);
}

export class Versions {
  #database: Promise<IDBDatabase> | undefined;
  /** Those that are on their way to the database, or that it refused. */
  readonly #unstored = new Map<string, Version>();

  get areStored(): boolean {
    return this.#unstored.size === 0;
  }

  /** Of one draft or of all, the newest first. */
  async list(draft?: string): Promise<Version[]> {
    const unstored = [...this.#unstored.values()].filter(
      (each) => (draft ?? each.draft) === each.draft,
    );
    const stored: Version[] = await this.#table("readonly")
      .then((table) => resultOf(table.index("draft").getAll(draft)))
      .catch(() => []);
    const byId = new Map([...stored, ...unstored].map((version) => [version.id, version]));
    return [...byId.values()].toSorted((one, other) => other.time - one.time);
  }

  /** False if the browser has no room, or allows no storage. */
  async put(version: Version): Promise<boolean> {
    this.#unstored.set(version.id, version);
    const isStored = await this.#change((table) => table.put(version));
    if (isStored && this.#unstored.get(version.id) === version) this.#unstored.delete(version.id);
    return isStored;
  }

  /** Drops the oldest of a draft's versions, as `list` gave them, if it has too many. */
  async prune(versions: readonly Version[]): Promise<void> {
    const oldest = versions.slice(MOST_OF_A_DRAFT);
    if (oldest.length > 0) await this.#change((table) => oldest.map(({ id }) => table.delete(id)));
  }

  async #table(mode: IDBTransactionMode): Promise<IDBObjectStore> {
    const database = await (this.#database ??= openDatabase());
    return database.transaction(TABLE, mode).objectStore(TABLE);
  }

  async #change(action: (table: IDBObjectStore) => unknown): Promise<boolean> {
    try {
      const table = await this.#table("readwrite");
      action(table);
      // Left to itself it would wait for a turn that a closing tab never gets.
      table.transaction.commit();
      return await new Promise((resolve) => {
        table.transaction.oncomplete = () => resolve(true);
        table.transaction.onabort = () => resolve(false);
      });
    } catch {
      return false;
    }
  }
}
