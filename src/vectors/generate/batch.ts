// Gathers the vectors of one chunk as they are made.
import type { TracedTrial } from "../../search/tracer.js";
import { addUses, type Written } from "../formats/format.js";

/** Text is encoded once there is this much, so that its pieces die young and cost the collector nothing. */
const PIECE = 8192;
/** The most UTF-8 that one code unit of a string can need. */
const WIDEST = 3;

const encoder = new TextEncoder();

class Utf8 {
  #bytes = new Uint8Array(0);
  #length = 0;
  #waiting = "";

  add(text: string): void {
    this.#waiting += text;
    if (this.#waiting.length >= PIECE) this.#encode();
  }

  /** Its buffer is its own, so it can be handed to another thread. */
  all(): Uint8Array<ArrayBuffer> {
    this.#encode();
    return this.#bytes.subarray(0, this.#length);
  }

  #encode(): void {
    const most = this.#length + WIDEST * this.#waiting.length;
    if (most > this.#bytes.length) {
      const larger = new Uint8Array(2 * most);
      larger.set(this.#bytes);
      this.#bytes = larger;
    }
    this.#length += encoder.encodeInto(this.#waiting, this.#bytes.subarray(this.#length)).written;
    this.#waiting = "";
  }
}

export class Batch {
  written = 0;
  readonly uses = new Map<string, number>();
  /** How often each goal was met, by its position. */
  readonly counts = new Map<number, number>();
  readonly measured = new Set<TracedTrial>();
  readonly #files: readonly Utf8[];

  constructor(files: number) {
    this.#files = Array.from({ length: files }, () => new Utf8());
  }

  add({ texts, uses }: Written, measured: TracedTrial | undefined): void {
    this.written++;
    this.#files.forEach((file, at) => file.add(texts[at] ?? ""));
    if (uses) addUses(this.uses, uses);
    if (!measured) return;
    this.measured.add(measured);
    for (const goal of measured.goals) this.counts.set(goal, (this.counts.get(goal) ?? 0) + 1);
  }

  texts(): Uint8Array<ArrayBuffer>[] {
    return this.#files.map((file) => file.all());
  }
}
