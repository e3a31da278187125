import { isAlias, isMap, isScalar, isSeq, Lexer, parseDocument, type Scalar } from "yaml";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import {
  linesOf,
  snippetOf,
  spanOfLine,
  type Snippet,
  type Source,
  type Span,
} from "../../text/source.js";

export type Path = readonly PropertyKey[];

/** Offsets of a value in its file, of its key, and the same for what it holds. */
interface Extent {
  readonly start: number;
  readonly end: number;
  key?: Extent;
  readonly inner: Map<string, Extent>;
}

/** Parsing takes hundreds of bytes for each token, so this limit is reached long before a file's. */
const MOST_TOKENS = 1_000_000;

/**
 * A YAML or JSON file as plain data that knows where each part came from. Numbers stay the text
 * that was written, so `0b0011` keeps its width and a 64-bit number is never rounded.
 */
export class YamlDocument {
  readonly source: Source;
  readonly data: unknown;
  readonly #root: Extent;
  readonly #anchors = new Map<string, unknown>();
  /** What each alias meant where it was written, which is not changed by copying it. */
  readonly #targets = new Map<unknown, unknown>();
  #expanded = 0;

  constructor(source: Source) {
    this.source = source;
    requireFewTokens(source);
    // The library takes quadratic time to check keys and to find anchors, so #convert does both.
    const options = { prettyErrors: false, intAsBigInt: true, uniqueKeys: false };
    const { contents, errors } = parseDocument(withPlainSpaces(source.text), options);
    // What follows a first error is usually its echo.
    for (const { code, message, pos } of errors.slice(0, 1)) {
      const span = { source, start: pos[0], end: pos[1] };
      if (code === "RESOURCE_EXHAUSTION") tooDeep(span);
      requireNoStrayLine(source);
      if (code === "MULTIPLE_DOCS")
        fail(
          "yaml-syntax",
          "a second YAML document starts here",
          span,
          "give each a file of its own",
        );
      fail("yaml-syntax", message, span);
    }
    [this.data, this.#root] = this.#convert(contents, 0, false);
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
    const written = withPlainSpaces(this.source.text.slice(start, end));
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

  optionalSnippet(text: string | undefined, ...path: Path): Snippet | undefined {
    return text === undefined ? undefined : this.snippet(text, ...path);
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

  #convert(node: unknown, depth: number, isCopy: boolean): [unknown, Extent] {
    const isNode = isMap(node) || isSeq(node) || isScalar(node) || isAlias(node);
    const [start = 0, end = 0] = (isNode && node.range) || [];
    const extent: Extent = { start, end, inner: new Map() };
    const span = { source: this.source, start, end };
    if (depth > LIMITS.nesting) tooDeep(span);
    if (isNode && !isCopy && node.anchor !== undefined) this.#anchors.set(node.anchor, node);
    if (isCopy && ++this.#expanded > LIMITS.yamlAliasNodes) {
      fail("limit", `aliases expand to more than ${LIMITS.yamlAliasNodes} values`, span);
    }
    const hold = (name: string, child: unknown, key?: Extent): unknown => {
      const [data, inner] = this.#convert(child, depth + 1, isCopy);
      extent.inner.set(name, { ...inner, key });
      return data;
    };
    if (isAlias(node)) {
      if (!isCopy) this.#targets.set(node, this.#anchors.get(node.source));
      const target =
        this.#targets.get(node) ?? fail("yaml-syntax", `no anchor is named ${node.source}`, span);
      return this.#convert(target, depth + 1, true);
    }
    if (isSeq(node)) return [node.items.map((item, index) => hold(String(index), item)), extent];
    if (isMap(node)) {
      const entries = node.items.map(({ key, value }) => {
        if (isMerge(key, value)) refuseMerge({ ...span, start: key.range?.[0] ?? start });
        const [name, where] = this.#convert(key, depth + 1, isCopy);
        const text = typeof name === "string" ? name : JSON.stringify(name);
        if (extent.inner.has(text)) {
          const { start: from, end: to } = where;
          fail("yaml-syntax", `the key ${text} is given twice`, { ...span, start: from, end: to });
        }
        return [text, hold(text, value, where)] as const;
      });
      return [Object.fromEntries(entries), extent];
    }
    if (!isScalar(node)) return [null, extent];
    const isNumber = typeof node.value === "number" || typeof node.value === "bigint";
    return [isNumber ? node.source : node.value, extent];
  }
}

function isMerge(key: unknown, value: unknown): key is Scalar {
  return isScalar(key) && key.type === "PLAIN" && key.source === "<<" && !isScalar(value);
}

/** It would otherwise be one more key, and where any key is allowed its entries would be lost. */
function refuseMerge({ source, start }: Span): never {
  return fail(
    "yaml-syntax",
    "<< does not merge here: msb0 reads YAML 1.2, which has no merge key",
    { source, start, end: start + 2 },
    "write the keys out, or give each its own alias, as in `encoding: *name`",
  );
}

/** Text pasted from a web page has no-break spaces, which YAML takes for letters. */
function withPlainSpaces(text: string): string {
  return text.replaceAll("\u00a0", " ");
}

/** The library's own message about these lines does not name them. */
function requireNoStrayLine(source: Source): void {
  const line = linesOf(source).find(({ text }) => /^(```|~~~|\/\/)/.test(text));
  if (!line) return;
  const cause = line.text.startsWith("/")
    ? "a comment here begins with #"
    : "this fence belongs to markdown: remove it";
  fail("yaml-syntax", cause, spanOfLine(source, line));
}

function tooDeep(span: Span): never {
  return fail("limit", `this nests more than ${LIMITS.nesting} deep`, span);
}

function requireFewTokens({ name, text }: Source): void {
  if (text.length <= MOST_TOKENS) return;
  const tokens = new Lexer().lex(text);
  for (let seen = 0; !tokens.next().done; seen++) {
    if (seen > MOST_TOKENS) fail("limit", `${name} has more than ${MOST_TOKENS} tokens of YAML`);
  }
}
