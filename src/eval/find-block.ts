import { bodiesIn, linksIn } from "../spec/bodies.js";
import { isPage, isYaml } from "../spec/file-kinds.js";
import { layer } from "../spec/layer.js";
import type { Link, Spec } from "../spec/model.js";
import { codeOf } from "../spec/page/definitions.js";
import { linkedBlock } from "../spec/page/links.js";
import { readPage } from "../spec/page/markdown.js";
import { fail } from "../text/diagnostic.js";
import {
  linesOf,
  positionOf,
  spanOfLine,
  wholeFile,
  type Snippet,
  type Source,
} from "../text/source.js";

export interface FoundBlock {
  /** The spec, with the functions and new instructions of the block's own page. */
  readonly spec: Spec;
  readonly code: Snippet;
  /** The link that points at the block, if one does. */
  readonly link?: Link;
}

/** The code that a file holds at a line: a page's block, a YAML entry's body, or the whole of any other file. */
export function blockIn(spec: Spec, source: Source, line: number | undefined): FoundBlock {
  if (isYaml(source.name)) return inYaml(layer(spec, [source]).spec, source, line);
  return isPage(source.name) ? inPage(spec, source, line) : { spec, code: wholeFile(source) };
}

function inYaml(spec: Spec, source: Source, line: number | undefined): FoundBlock {
  const code = bodiesIn(spec)
    .map((body) => body.code)
    .find(({ span, lines }) => {
      const first = positionOf(span).line;
      return (
        span.source === source && line !== undefined && first <= line && line < first + lines.length
      );
    });
  return {
    spec,
    code: code ?? fail("usage", `pick a line of pseudocode, as ${source.name}:LINE`),
  };
}

/** Without a line, the page must have only one block. */
function inPage(spec: Spec, source: Source, line: number | undefined): FoundBlock {
  const page = readPage(source);
  const holds = page.blocks.filter(
    ({ firstLine, lastLine }) => line === undefined || (firstLine <= line && line <= lastLine),
  );
  const [block] = holds;
  if (!block || holds.length > 1) {
    const nearest = page.blocks
      .map(({ firstLine }) => firstLine)
      .toSorted((one, other) => Math.abs(one - (line ?? 0)) - Math.abs(other - (line ?? 0)));
    const starts = nearest.slice(0, 5).toSorted((one, other) => one - other);
    const text = linesOf(source)[(line ?? 0) - 1];
    const message =
      line === undefined
        ? `${source.name} has ${holds.length} blocks: pick one as ${source.name}:LINE`
        : `line ${line} of ${source.name} is not in a block of code`;
    fail(
      "usage",
      message,
      text && spanOfLine(source, text),
      starts.length > 0 ? `there are blocks at lines ${starts.join(", ")}` : undefined,
    );
  }
  const own = layer(spec, [source]).spec;
  // Only the block that was asked for runs in place of ours; what it calls is as loaded.
  const functions = new Map([
    ...own.functions,
    ...[...spec.functions].filter(([name]) => own.functions.get(name)?.parameters),
  ]);
  const instructions = new Map([...own.instructions, ...spec.instructions]);
  return {
    spec: { ...own, functions, instructions },
    code: codeOf(page, block),
    link: linksIn(spec).find((link) => linkedBlock(link, page) === block),
  };
}
