// Accounts for every changed block, table and file that is not compared as a definition.
import { classify } from "../../check/page/classify.js";
import { snippetsOf } from "../../spec/bodies.js";
import { isPage, isTable } from "../../spec/file-kinds.js";
import { codeOf, definitionsOf } from "../../spec/page/definitions.js";
import { baseName } from "../../spec/page/instruction.js";
import { readPage, type Page, type PageBlock, type PageTable } from "../../spec/page/markdown.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { linesOf as linesOfFile, positionOf, wholeFile } from "../../text/source.js";
import type { Source, Span } from "../../text/source.js";
import { compareBlocks } from "../blocks.js";
import { absence, type Comparison } from "../comparison.js";
import { areAlike } from "../../prove/fingerprint.js";
import { pieceAt } from "../focus.js";
import { both, complete, SIDES, unionOf, type Pair, type SideName } from "../../text/pair.js";
import type { Judgement, Result } from "../result.js";
import { changedItems, editsBetween, type Item } from "./likeness.js";
import { compareTables, linesOf } from "./tables.js";

interface Placed extends Item {
  readonly span: Span;
}

interface BlockItem extends Placed {
  readonly page: Page;
  readonly block: PageBlock;
}

interface TableItem extends Placed {
  readonly table: PageTable;
}

/** The files whose text differs, by path. Two single files are one, whatever their names. */
function changedFiles({ sides }: Comparison): Map<string, Pair<Source | undefined>> {
  const areSingle = SIDES.every((side) => sides[side].files.size === 1);
  const paths = areSingle
    ? [...sides.new.files.keys()]
    : unionOf(both((side) => sides[side].files.keys()));
  const pairs = paths.map((path) => {
    const sources = both((side) =>
      areSingle ? [...sides[side].files.values()][0] : sides[side].files.get(path),
    );
    return [path, sources] as const;
  });
  return new Map(pairs.filter(([, { old, new: recent }]) => old?.text !== recent?.text));
}

/** Where a side has code that is compared, added or removed as part of a definition. */
function definedSpans(comparison: Comparison, side: SideName): Span[] {
  const { specs } = comparison;
  const { instructions, functions, vectorForms } = specs[side];
  const bodies = [
    ...[...instructions.keys()].map((name) =>
      both((each) => specs[each].instructions.get(name)?.body),
    ),
    ...[...functions.keys()]
      .filter((name) => functions.get(name)?.parameters)
      .map((name) => both((each) => specs[each].functions.get(name)?.body)),
  ];
  const code = bodies.flatMap((pair) => {
    const { code: own, takeovers = [] } = pair[side] ?? {};
    // A block that only one side links to may still have a counterpart on the other.
    const isLinkedOnBoth = (link: object): boolean =>
      !comparison.lacking(both((each) => snippetsOf(pair[each]))) &&
      SIDES.every((each) => pair[each]?.takeovers.some((other) => areAlike(other.link, link)));
    return [own, ...takeovers.filter(({ link }) => isLinkedOnBoth(link)).map(({ block }) => block)];
  });
  return [...code, ...vectorForms.values()].flatMap((snippet) => snippet?.span ?? []);
}

function isDefinition({ specs }: Comparison, side: SideName, { page, block }: BlockItem): boolean {
  const { functions, broken } = specs[side];
  const stated = definitionsOf(page).find((definition) => definition.block === block);
  if (stated && broken.has(baseName(stated))) return true;
  const code = codeOf(page, block);
  const defined = [...functions.values()].filter(({ body }) => body.code === code);
  return (
    defined.length > 0 &&
    parsePseudocode(code).statements.every(
      (each) => each.kind === "function" && defined.some(({ name }) => name === each.name.name),
    )
  );
}

export async function comparePages(comparison: Comparison): Promise<Result[]> {
  if (comparison.isAgainstBundled) return [];
  const files = [...changedFiles(comparison)];
  const pages = both((side) =>
    files.flatMap(([path, { [side]: source }]) =>
      source && isPage(source.name) ? [{ path, page: readPage(source) }] : [],
    ),
  );
  const blocks = both((side) => {
    const spans = definedSpans(comparison, side);
    const isCovered = ({ source, start, end }: Span): boolean =>
      spans.some((span) => span.source === source && span.end === end && span.start >= start);
    return pages[side]
      .flatMap(({ path, page }) => page.blocks.map((block) => ({ path, page, block })))
      .filter(({ block }) => !isCovered(block.snippet.span))
      .map(({ path, page, block }): BlockItem => {
        const { heading, snippet } = block;
        const lines = snippet.lines.map(({ text }) => text.trimEnd());
        const sort = classify(page, block, comparison.specs[side]);
        return { path, page, block, heading, lines, sort, span: snippet.span };
      })
      .filter((item) => !isDefinition(comparison, side, item));
  });
  const tables = both((side) =>
    pages[side].flatMap(({ path, page }) =>
      page.tables.map((table): TableItem => {
        const { heading, header } = table;
        return { path, table, heading, lines: linesOf(table), sort: "table", span: header.span };
      }),
    ),
  );
  const nameFor = namer();
  const results: Result[] = [];
  const add = async <T extends Placed>(
    items: Pair<readonly T[]>,
    judge: (name: string, pair: Pair<T>) => Judgement | Promise<Judgement>,
  ): Promise<void> => {
    const changed = changedItems(items);
    comparison.expect(changed.length);
    for (const pair of changed) {
      const [item, whole] = [pair.new ?? pair.old, complete(pair)];
      if (!item) continue;
      const name = nameFor(item);
      comparison.begin(name);
      if (!comparison.isWanted(name)) continue;
      const kind = item.sort === "table" ? "table" : item.sort === "assembly" ? "example" : "block";
      const judgement = whole ? await judge(name, whole) : absence(pair.old ? "new" : "old");
      results.push(
        comparison.tell({ name, kind, spans: both((side) => pair[side]?.span), ...judgement }),
      );
    }
  };
  await add(blocks, (name, pair) => judgeBlocks(comparison, name, pair));
  await add(tables, (_name, pair) => compareTables(both((side) => pair[side].table)));
  const others = files.filter(([path]) => isTable(path) && comparison.isWanted(path));
  return [...results, ...others.map(([path, sources]) => fileResult(path, sources))];
}

/** Names things by page and heading, and numbers those that would share a name. */
function namer(): (item: Item) => string {
  const counts = new Map<string, number>();
  return ({ path, heading }) => {
    const name = heading === "" ? path : `${path}: ${heading}`;
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count === 1 ? name : `${name} (${count})`;
  };
}

async function judgeBlocks(
  comparison: Comparison,
  name: string,
  pair: Pair<BlockItem>,
): Promise<Judgement> {
  const edits = editsBetween(both((side) => pair[side].lines));
  if (SIDES.every((side) => pair[side].sort !== "pseudocode")) {
    const note = pair.new.sort === "assembly" ? "the example has changed" : "it is not pseudocode";
    return { verdict: "not-compared", edits, notes: [note] };
  }
  const pieces = both((side) => {
    const { page, block, span } = pair[side];
    return pieceAt(codeOf(page, block), positionOf(span).line);
  });
  const judgement = await compareBlocks(comparison, name, pieces);
  return judgement.verdict === "not-compared" ? { ...judgement, edits } : judgement;
}

function fileResult(path: string, sources: Pair<Source | undefined>): Result {
  const spans = both((side) => sources[side] && wholeFile(sources[side]).span);
  const pair = complete(sources);
  if (!pair) return { name: path, kind: "file", spans, ...absence(sources.old ? "new" : "old") };
  const edits = editsBetween(both((side) => linesOfFile(pair[side]).map(({ text }) => text)));
  const notes = ["the instructions that take their encodings from it are compared"];
  return { name: path, kind: "file", spans, verdict: "not-compared", edits, notes };
}
