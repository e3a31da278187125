import type { Diagnostic } from "../../text/diagnostic.js";
import { groupBy } from "../../text/group-by.js";
import { spanOfLine, type Span } from "../../text/source.js";
import type { Link } from "../model.js";
import { isWritten, type Page, type PageBlock } from "./markdown.js";

/** What a link to a block has in common with one to a table. */
export type Anchor = Pick<Link, "span" | "page" | "after">;

/** Whether a link names this page. */
export function pointsAt(link: Anchor, { source }: Page): boolean {
  return `/${source.name.replaceAll("\\", "/")}`.endsWith(`/${link.page}`);
}

/** Where a link's text stands in a page of any name, or -1. */
export function offsetOf({ after }: Anchor, { source }: Page): number {
  // A paragraph may be wrapped afresh, so any blanks match any others.
  const words = after
    .trim()
    .split(/\s+/)
    .map((word) => word.replace(/\W/g, "\\$&"));
  return source.text.search(new RegExp(words.join("\\s+")));
}

/** The first block after a link's anchor, or the block that holds it. */
export function linkedBlock(link: Link, page: Page): PageBlock | undefined {
  const anchor = pointsAt(link, page) ? offsetOf(link, page) : -1;
  return anchor < 0 ? undefined : page.blocks.find((block) => block.snippet.span.end > anchor);
}

/** The warning for a link that names a page, and finds nothing there. */
export function lostLink(name: string, link: Anchor, page: Page, what = "block"): Diagnostic {
  const { after } = link;
  return {
    severity: "warning",
    code: "link-not-found",
    message: `${name}: ${page.source.name} has no ${what} after "${after}"`,
    span: likeliestLine(link, page),
    hints: [`so ours is used: for the page's, write "${after}" above its ${what} again`],
    related: [{ span: link.span, message: "the link is at" }],
  };
}

/** The line that has most of an anchor's words, and fewest others. */
function likeliestLine({ after, span }: Anchor, { lines, source }: Page): Span {
  const wordsOf = (text: string): string[] => text.toLowerCase().match(/#|[\p{L}\d]+/gu) ?? [];
  const wanted = new Set(wordsOf(after));
  let [best, most] = [lines.find(isWritten), 0];
  for (const line of lines) {
    const words = new Set(wordsOf(line.text));
    const score = [...words].filter((word) => wanted.has(word)).length - words.size / 1000;
    if (score > most) [best, most] = [line, score];
  }
  return best ? spanOfLine(source, best) : span;
}

/** A warning if a page has the text of a linked one, under a name that no link knows. */
export function misnamed(links: readonly Anchor[], page: Page): Diagnostic[] {
  if (links.some((link) => pointsAt(link, page))) return [];
  return groupBy(links, (link) => link.page).flatMap(([name, all]): Diagnostic | [] => {
    const found = all.filter((link) => offsetOf(link, page) >= 0);
    const [first] = found;
    if (
      !first ||
      new Set(found.map(({ after }) => after)).size < 2 ||
      2 * found.length <= all.length
    )
      return [];
    return {
      severity: "warning",
      code: "link-not-found",
      message: `this page reads like ${name}, but under another name its linked blocks and tables do not take over`,
      span: likeliestLine(first, page),
      hints: [`name the file ${name}`],
    };
  });
}
