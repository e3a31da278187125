import { ones } from "../../bits/bits.js";
import { fail } from "../../text/diagnostic.js";
import { count, parseNumber } from "../../text/numbers.js";
import type { Snippet, Span } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import {
  LONGEST,
  type BitRange,
  type Draft,
  type Encoding,
  type Prefix,
  type PrefixValue,
  type Qualifier,
  type Row,
  type TableLink,
} from "../model.js";
import { freeWidthOf, requireRange, widthOf } from "../pieces.js";
import { entriesOf, numberIn } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { Entry, SpecData } from "./schema.js";

type PrefixData = Entry<"prefixes">;
type RowData = NonNullable<PrefixData["tables"]>[string][string];
type QualifierData = NonNullable<PrefixData["qualifiers"]>[string];

/** Adds the prefixes and traits of one layer. An entry for a known prefix adds to it. */
export function addPrefixes(
  draft: Draft,
  files: readonly { document: YamlDocument; data: SpecData }[],
): void {
  const entries = files.flatMap(({ document, data }) =>
    entriesOf(data.prefixes).map(([name, entry]) => ({ document, name, entry })),
  );
  for (const { document, name, entry } of entries.toSorted(
    (one, other) => Number(!one.entry.encoding) - Number(!other.entry.encoding),
  )) {
    draft.prefixes.set(name, readPrefix(draft, document, name, entry, draft.prefixes.get(name)));
  }
  for (const { document, name, entry } of entries) {
    const prefix = draft.prefixes.get(name);
    requireSettings(document, entry, prefix, "prefixes", name);
    if (prefix && entry.source) requireReplaced(prefix);
  }
  for (const [trait, names] of files.flatMap(({ data }) => entriesOf(data.traits))) {
    draft.traits.set(trait, [...(draft.traits.get(trait) ?? []), ...names]);
  }
}

function readPrefix(
  draft: Draft,
  document: YamlDocument,
  name: string,
  entry: PrefixData,
  beneath: Prefix | undefined,
): Prefix {
  const path = ["prefixes", name];
  const span = document.keySpan(...path);
  const missing = (key: string): never => fail("invalid-spec", `${key} is missing`, span);
  const code = (key: "profile" | "extend" | "run"): Snippet =>
    entry[key] === undefined
      ? (beneath?.[key] ?? missing(key))
      : document.snippet(entry[key], ...path, key);
  const encoding = entry.encoding
    ? readEncoding(
        draft,
        document,
        entry.encoding,
        entry.field ?? missing("field"),
        ...path,
        "encoding",
      )
    : (beneath?.encoding ?? missing("encoding"));
  const width = freeWidthOf(encoding);
  const tables = new Map(beneath?.tables);
  for (const [table, rows] of entriesOf(entry.tables)) {
    const added = entriesOf(rows).map(([row, data]) =>
      readRow(document, row, data, width, ...path, "tables", table, row),
    );
    // Later rows come first, so that a draft may take over bits that the rows beneath it use.
    tables.set(table, [
      ...added,
      ...(tables.get(table) ?? []).filter((old) => !added.some((row) => row.name === old.name)),
    ]);
  }
  const qualifiers = entriesOf(entry.qualifiers).flatMap(([key, data]) =>
    readQualifiers(document, key, data, ...path, "qualifiers", key),
  );
  const attributes = entriesOf(entry.attributes).map(
    ([key, text]) => [key, document.snippet(text, ...path, "attributes", key)] as const,
  );
  return {
    name,
    span: beneath?.span ?? span,
    title: entry.title ?? beneath?.title ?? missing("title"),
    encoding,
    record: entry.record ?? beneath?.record ?? missing("record"),
    length: entry.length ?? beneath?.length ?? missing("length"),
    hasVectorSuffix: entry.vector_suffix ?? beneath?.hasVectorSuffix ?? true,
    profile: code("profile"),
    extend: code("extend"),
    run: code("run"),
    attributes: new Map([...(beneath?.attributes ?? []), ...attributes]),
    tables,
    links:
      entry.source?.map((link, at) =>
        readTableLink(document, link, width, ...path, "source", at),
      ) ??
      beneath?.links ??
      [],
    hints: beneath?.hints ?? new Map(),
    replaced: beneath?.replaced ?? [],
    qualifiers: new Map([
      ...(beneath?.qualifiers ?? []),
      ...qualifiers.map((each) => [each.text.toLowerCase(), each] as const),
    ]),
  };
}

/** Fixed values and named fields, within `width` bits. */
function readBits(
  document: YamlDocument,
  bits: RowData["bits"],
  width: number,
  ...path: Path
): Pick<Row, "mask" | "match" | "fields"> {
  const fields = new Map<string, BitRange>();
  let [mask, match, used] = [0n, 0n, 0n];
  for (const [key, written] of entriesOf(bits)) {
    const range = requireRange(key, width, document.keySpan(...path, key));
    const [size, shift] = [widthOf([range]), BigInt(width - 1 - range.last)];
    if (used & (ones(size) << shift))
      fail(
        "encoding-overlap",
        `${key} overlaps other bits of this row`,
        document.keySpan(...path, key),
      );
    used |= ones(size) << shift;
    if (Array.isArray(written) || /^[A-Za-z_]\w*$/.test(written)) {
      for (const name of [written].flat()) fields.set(name, range);
      continue;
    }
    const value = parseNumber(written)?.value ?? -1n;
    if (value < 0n || value > ones(size))
      fail(
        "invalid-spec",
        `${key} holds a name, or a number of ${count(size, "bit")}`,
        document.span(...path, key),
      );
    mask |= ones(size) << shift;
    match |= value << shift;
  }
  return { mask, match, fields };
}

function readEncoding(
  { widths: { word } }: Draft,
  document: YamlDocument,
  bits: RowData["bits"],
  field: string,
  ...path: Path
): Encoding {
  const { mask, match } = readBits(document, bits, word, ...path);
  const free = Array.from({ length: word }, (_, bit) => bit).filter(
    (bit) => ((mask >> BigInt(word - 1 - bit)) & 1n) === 0n,
  );
  const pieces = free
    .filter((bit) => !free.includes(bit - 1))
    .map((first) => ({
      first,
      last: free.find((bit) => bit >= first && !free.includes(bit + 1)) ?? first,
    }));
  return {
    span: document.span(...path),
    form: undefined,
    isLong: false,
    mask: mask << BigInt(LONGEST - word),
    match: match << BigInt(LONGEST - word),
    fields: new Map([[field, pieces]]),
  };
}

function settingsOf(
  written: Readonly<Record<string, string>> | undefined,
  values: Readonly<Record<string, string>> = {},
): Map<string, PrefixValue> {
  const known = new Map(Object.entries(values));
  return new Map(
    entriesOf(written).map(([name, text]) => [
      name,
      parseNumber(known.get(text) ?? text)?.value ?? text,
    ]),
  );
}

function readRow(
  document: YamlDocument,
  name: string,
  { when, bits, sets, run }: RowData,
  width: number,
  ...path: Path
): Row {
  return {
    name,
    span: document.keySpan(...path),
    when: document.optionalSnippet(when, ...path, "when"),
    ...readBits(document, bits, width, ...path, "bits"),
    constants: settingsOf(sets),
    run: document.optionalSnippet(run, ...path, "run"),
  };
}

function readTableLink(
  document: YamlDocument,
  link: NonNullable<PrefixData["source"]>[number],
  width: number,
  ...path: Path
): TableLink {
  const { page, after, title, table, first = "0" } = link;
  return {
    span: document.span(...path, "after"),
    page,
    after,
    title,
    table,
    first: Number(numberIn(first)),
    when: document.optionalSnippet(link.when, ...path, "when"),
    run: document.optionalSnippet(link.run, ...path, "run"),
    replaces: new Map(entriesOf(link.replaces)),
    phrases: entriesOf(link.phrases).map(([name, data]) =>
      readRow(document, name, data, width, ...path, "phrases", name),
    ),
  };
}

/** A link whose rows are not there would leave ours in force beside the page's. */
function requireReplaced({ links, tables }: Prefix): void {
  for (const { span, table, replaces } of links) {
    if (!tables.has(table)) fail("invalid-spec", `there is no table ${table}`, span);
    for (const [each, names] of replaces) {
      const known = (tables.get(each) ?? []).map(({ name }) => name);
      const missing = names.find((name) => !known.includes(name));
      if (missing !== undefined)
        fail("invalid-spec", `${each} has no row ${missing}`, span, suggest(missing, known));
    }
  }
}

function readQualifiers(
  document: YamlDocument,
  key: string,
  { when, sets, defaults, values, also = [], hint }: QualifierData,
  ...path: Path
): Qualifier[] {
  const endings = values
    ? entriesOf(values).map(([spelling, known]) => [`=${spelling}`, known] as const)
    : [["", {}] as const];
  const condition = document.optionalSnippet(when, ...path, "when");
  return [key, ...also].flatMap((stem) =>
    endings.map(([ending, known]) => ({
      text: stem + ending,
      when: condition,
      sets: settingsOf(sets, known),
      defaults: settingsOf(defaults, known),
      hint,
    })),
  );
}

/** A qualifier that set a name which no table has would silently do nothing. */
function requireSettings(
  document: YamlDocument,
  entry: PrefixData,
  prefix: Prefix | undefined,
  ...path: Path
): void {
  const rows = [...(prefix?.tables.values() ?? [])].flat();
  const known = new Set(
    rows.flatMap(({ fields, constants }) => [...fields.keys(), ...constants.keys()]),
  );
  const require = (name: string, span: Span): void => {
    if (!known.has(name))
      fail("invalid-spec", `no row of the prefix's tables has ${name}`, span, suggest(name, known));
  };
  for (const [key, data] of entriesOf(entry.qualifiers)) {
    for (const part of ["sets", "defaults"] as const) {
      for (const [name] of entriesOf(data[part]))
        require(name, document.keySpan(...path, "qualifiers", key, part, name));
    }
  }
}
