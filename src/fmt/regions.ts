import { classify } from "../check/page/classify.js";
import { isPage, isYaml, looksLikeSpec } from "../spec/file-kinds.js";
import type { Spec } from "../spec/model.js";
import { codeOf, definitionsOf } from "../spec/page/definitions.js";
import { readPage } from "../spec/page/markdown.js";
import { YamlDocument, type Path } from "../spec/yaml/document.js";
import { textOf, wholeFile, type Snippet, type Source, type Span } from "../text/source.js";

/** Some pseudocode in a file. */
export interface Region {
  readonly code: Snippet;
  readonly isExpression: boolean;
  /** A page's block that defines no instruction may be a sketch, which need not parse. */
  readonly isSketch: boolean;
  /** For a YAML value that is not a `|` block: the value as written, with any quotes. */
  readonly scalar?: Span;
}

/** The places in a YAML spec that hold code. `*` is any key, and `#` an index if there is one. */
const LINK = "(functions|instructions) * source #";
const STATEMENTS = pathPattern([
  "functions *",
  "(effects|functions|instructions) * pseudocode",
  `${LINK} finish`,
  "prefixes * (tables * * )?run",
]);
const EXPRESSIONS = pathPattern([
  "views *( stale)?",
  "registers * parts stride",
  "inputs * supplied",
  "(instructions * )?operands * implicit",
  `${LINK} (when|bind *( stale)?)`,
  "prefixes * (profile|extend|attributes *|(tables * *|qualifiers *) when)",
  "aliases * when",
]);

function pathPattern(places: readonly string[]): RegExp {
  const pattern = places.join("|").replaceAll("*", "\\S+").replaceAll(" #", "( \\d+)?");
  return new RegExp(`^(${pattern})$`);
}

/**
 * The pseudocode of a page, of a YAML spec or of any other file, in the order of the text. `spec`
 * tells a page's pseudocode from its assembly and its other blocks.
 */
export function regionsIn(source: Source, spec: Spec): Region[] {
  if (isYaml(source.name))
    return looksLikeSpec(source.text) ? inYaml(new YamlDocument(source)) : [];
  if (isPage(source.name)) return inPage(source, spec);
  return [{ code: wholeFile(source), isExpression: false, isSketch: false }];
}

function inPage(source: Source, spec: Spec): Region[] {
  const page = readPage(source);
  const defining = new Set(definitionsOf(page).map(({ block }) => block));
  return page.blocks
    .filter((block) => classify(page, block, spec) === "pseudocode")
    .map((block) => ({
      code: codeOf(page, block),
      isExpression: false,
      isSketch: !defining.has(block),
    }));
}

function inYaml(document: YamlDocument): Region[] {
  // By place, since an alias is its anchor's text over again.
  const regions = new Map<number, Region>();

  function visit(data: unknown, path: Path): void {
    if (typeof data === "object" && data !== null) {
      for (const [key, inner] of Object.entries(data)) visit(inner, [...path, key]);
    }
    if (typeof data !== "string") return;
    const place = path.map((key) => String(key).replace(/\s/g, "_")).join(" ");
    const isExpression = EXPRESSIONS.test(place);
    if (!isExpression && !STATEMENTS.test(place)) return;
    const span = document.span(...path);
    regions.set(span.start, {
      code: document.snippet(data, ...path),
      isExpression,
      isSketch: false,
      scalar: textOf(span).startsWith("|") ? undefined : span,
    });
  }

  visit(document.data, []);
  return [...regions].toSorted(([one], [other]) => one - other).map(([, region]) => region);
}
