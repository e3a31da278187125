import type { Link } from "../model.js";
import type { Page, PageBlock } from "./markdown.js";

/** Whether a link names this page. */
export function pointsAt(link: Link, { source }: Page): boolean {
  return `/${source.name.replaceAll("\\", "/")}`.endsWith(`/${link.page}`);
}

/** The first block after a link's anchor, or the block that holds it. */
export function linkedBlock(link: Link, page: Page): PageBlock | undefined {
  // A paragraph may be wrapped afresh, so any blanks match any others.
  const words = link.after
    .trim()
    .split(/\s+/)
    .map((word) => word.replace(/\W/g, "\\$&"));
  const anchor = pointsAt(link, page)
    ? page.source.text.search(new RegExp(words.join("\\s+")))
    : -1;
  return anchor < 0 ? undefined : page.blocks.find((block) => block.snippet.span.end > anchor);
}
