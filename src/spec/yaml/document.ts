import { isAlias, isMap, isScalar, isSeq, parseDocument, type Document } from "yaml";
import { error, fail, throwIfAny } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { snippetOf, type Snippet, type Source, type Span } from "../../text/source.js";

export type Path = readonly PropertyKey[];

/** Offsets of a value in its file, of its key, and the same for what it holds. */
interface Extent {
  readonly start: number;
  readonly end: number;
  key?: Extent;
  readonly inner: Map<string, Extent>;
}

/**
 * A YAML or JSON file as plain data that knows where each part came from. Numbers stay the text
 * that was written, so `0b0011` keeps its width and a 64-bit number is never rounded.
 */
export class YamlDocument {
  readonly source: Source;
  readonly data: unknown;
  readonly #root: Extent;
  #expanded = 0;

  constructor(source: Source) {
    this.source = source;
    const document = parseDocument(source.text, { prettyErrors: false, intAsBigInt: true });
    // What follows a first error is usually its echo.
    throwIfAny(
      document.errors
        .slice(0, 1)
        .map(({ message, pos: [start, end] }) =>
          error("yaml-syntax", message, { source, start, end }),
        ),
    );
    [this.data, this.#root] = this.#convert(document, document.contents, 0, false);
  }

  /** The place of the value at `path`, or of the nearest thing that holds it. */
  span(...path: Path): Span {
    const { start, end } = this.#extent(path);
    return { source: this.source, start, end };
  }

  keySpan(...path: Path): Span {
    const extent = this.#extent(path);
    const { start, end } = extent.key ?? extent;
    return { source: this.source, start, end };
  }

  /** `text`, which is or ends the string at `path`, with each line placed where it was written. */
  snippet(text: string, ...path: Path): Snippet {
    const { start, end } = this.#extent(path);
    const written = this.source.text.slice(start, end);
    const isBlock = /^[|>]/.test(written);
    let cursor = isBlock ? written.indexOf("\n") + 1 : 0;
    const lines = text
      .replace(/\n$/, "")
      .split("\n")
      .map((line, index, all) => {
        const isOnlyLine = all.length === 1 && index === 0;
        // A line with an escape in it is not found, and is placed where the line before it ended.
        const found = isOnlyLine ? written.lastIndexOf(line) : written.indexOf(line, cursor);
        const at = found < 0 ? cursor : found;
        cursor = found < 0 ? cursor : found + line.length;
        return { text: line, start: start + at };
      });
    return snippetOf(this.source, lines, start);
  }

  #extent(path: Path): Extent {
    let extent = this.#root;
    for (const step of path) {
      const inner = extent.inner.get(String(step));
      if (!inner) break;
      extent = inner;
    }
    return extent;
  }

  #convert(document: Document, node: unknown, depth: number, isCopy: boolean): [unknown, Extent] {
    const isNode = isMap(node) || isSeq(node) || isScalar(node) || isAlias(node);
    const [start = 0, end = 0] = (isNode && node.range) || [];
    const extent: Extent = { start, end, inner: new Map() };
    const span = { source: this.source, start, end };
    if (depth > LIMITS.nesting) fail("limit", `this nests more than ${LIMITS.nesting} deep`, span);
    if (isCopy && ++this.#expanded > LIMITS.yamlAliasNodes) {
      fail("limit", `aliases expand to more than ${LIMITS.yamlAliasNodes} values`, span);
    }
    const hold = (name: string, child: unknown, key?: Extent): unknown => {
      const [data, inner] = this.#convert(document, child, depth + 1, isCopy);
      extent.inner.set(name, { ...inner, key });
      return data;
    };
    if (isAlias(node)) {
      const target =
        node.resolve(document) ?? fail("yaml-syntax", `no anchor is named ${node.source}`, span);
      return this.#convert(document, target, depth + 1, true);
    }
    if (isSeq(node)) return [node.items.map((item, index) => hold(String(index), item)), extent];
    if (isMap(node)) {
      const entries = node.items.map(({ key, value }) => {
        const [name, where] = this.#convert(document, key, depth + 1, isCopy);
        const text = typeof name === "string" ? name : JSON.stringify(name);
        return [text, hold(text, value, where)] as const;
      });
      return [Object.fromEntries(entries), extent];
    }
    if (!isScalar(node)) return [null, extent];
    const isNumber = typeof node.value === "number" || typeof node.value === "bigint";
    return [isNumber ? node.source : node.value, extent];
  }
}
