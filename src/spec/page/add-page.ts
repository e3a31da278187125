import { attempt, type Diagnostic, type DiagnosticCode } from "../../text/diagnostic.js";
import { placeOf, type Source, type Span } from "../../text/source.js";
import { define, instructionSpelt, markBroken } from "../instructions.js";
import type { Body, Draft, Encoding, Link } from "../model.js";
import { codeOf, definitionsOf, functionsOf, type PageDefinition } from "./definitions.js";
import { encodingRowsOf, readEncodingRow, type EncodingRow } from "./encoding-table.js";
import { baseName, newInstruction, redefined, reencoded } from "./instruction.js";
import { readPage, type Page, type PageBlock } from "./markdown.js";

/** Lays a page over a spec. A faulty definition is reported in `messages`, and stops only itself. */
export function addPage(draft: Draft, source: Source, messages: Diagnostic[]): void {
  new PageLayer(draft, readPage(source), messages).add();
}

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

class PageLayer {
  readonly #draft: Draft;
  readonly #page: Page;
  readonly #messages: Diagnostic[];
  readonly #rows: Set<EncodingRow>;
  readonly #linked = new Set<PageBlock>();

  constructor(draft: Draft, page: Page, messages: Diagnostic[]) {
    this.#draft = draft;
    this.#page = page;
    this.#messages = messages;
    this.#rows = new Set(encodingRowsOf(page));
  }

  add(): void {
    const { functions, instructions } = this.#draft;
    for (const [name, known] of functions) {
      functions.set(name, { ...known, body: this.#takenOver(name, known.body) });
    }
    for (const [name, known] of instructions) {
      instructions.set(name, { ...known, body: this.#takenOver(name, known.body) });
    }
    for (const definition of functionsOf(this.#page)) {
      if (functions.get(definition.name)?.parameters)
        this.#tookOver(definition.name, definition.span);
      functions.set(definition.name, definition);
    }
    for (const definition of definitionsOf(this.#page)) {
      if (!this.#linked.has(definition.block))
        this.#guard(baseName(definition), () => this.#define(definition));
    }
    for (const row of this.#rows) this.#reencode(row);
  }

  #takenOver(name: string, body: Body): Body {
    const takeovers = body.links
      .filter((link) => pointsAt(link, this.#page))
      .flatMap((link) => {
        const block = linkedBlock(link, this.#page);
        if (!block) {
          this.#tell(
            "warning",
            "link-not-found",
            `${name}: ${this.#page.source.name} has no block after "${link.after}"`,
            link.span,
          );
          return [];
        }
        this.#linked.add(block);
        this.#tookOver(name, block.snippet.span);
        return [{ link, block: codeOf(this.#page, block) }];
      });
    return takeovers.length === 0
      ? body
      : { ...body, takeovers: [...takeovers, ...body.takeovers] };
  }

  #define(definition: PageDefinition): void {
    const name = baseName(definition);
    const known = instructionSpelt(this.#draft, name);
    const row = [...this.#rows].find((candidate) => candidate.name === name.replace(/\.$/, ""));
    if (row) this.#rows.delete(row);
    const table = row && this.#read(row, definition);
    const instruction = known
      ? redefined(this.#draft, known, definition, table)
      : newInstruction(this.#draft, definition, table);
    define(this.#draft, instruction);
    if (known) this.#tookOver(name, definition.span);
    if (known?.encoding && !instruction.encoding) {
      this.#tell(
        "warning",
        "no-encoding",
        `${name} has operands here that its encoding lacks, so it runs from assembly only`,
        definition.span,
      );
    }
  }

  /** A row that no definition claimed still encodes the known instruction that it names. */
  #reencode(row: EncodingRow): void {
    const isLinked = (link: Link): boolean => link.row === row.name && pointsAt(link, this.#page);
    const known =
      [...this.#draft.instructions.values()].find(({ body }) => body.links.some(isLinked)) ??
      this.#draft.instructions.get(row.name);
    if (!known || this.#draft.broken.has(known.name)) return;
    this.#guard(known.name, () =>
      define(this.#draft, reencoded(this.#draft, known, this.#read(row, undefined))),
    );
  }

  #read(row: EncodingRow, definition: PageDefinition | undefined): Encoding {
    return readEncodingRow(row, (name) => {
      const annotated = definition?.operands.find((operand) => operand.name === name)?.annotation;
      const isFlag = [...this.#draft.suffixes.values()].includes(name);
      return isFlag ? 1 : (annotated?.width ?? this.#draft.operands.get(name)?.width);
    });
  }

  #guard(name: string, action: () => void): void {
    const faults: Diagnostic[] = [];
    attempt(faults, action);
    if (faults.length > 0) markBroken(this.#draft, name, faults);
    this.#messages.push(...faults);
  }

  #tookOver(name: string, span: Span): void {
    this.#tell("note", "took-over", `${name} runs from ${placeOf(span)}`, span);
  }

  #tell(severity: Diagnostic["severity"], code: DiagnosticCode, message: string, span: Span): void {
    this.#messages.push({ severity, code, message, span });
  }
}
