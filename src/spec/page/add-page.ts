import { attempt, fail, type Diagnostic, type DiagnosticCode } from "../../text/diagnostic.js";
import { placeOf, wholeFile, type Snippet, type Source, type Span } from "../../text/source.js";
import { linksIn } from "../bodies.js";
import { BUILT_IN_NAMES } from "../built-in-names.js";
import { isNarrower, shareAWord, sharedWords } from "../codec.js";
import { define, instructionSpelt, markBroken } from "../instructions.js";
import type { Body, Draft, Encoding, Instruction, LeftOut, Link } from "../model.js";
import { claimRows, type ClaimedRows } from "./claim-rows.js";
import { addRegisters } from "./declared-registers.js";
import {
  codeOf,
  definitionsOf,
  functionsOf,
  inlinedDefinitionsOf,
  type PageDefinition,
} from "./definitions.js";
import { encodingRowsOf, hasOpcode, readEncodingRow, type EncodingRow } from "./encoding-table.js";
import { joinRows } from "./encodings.js";
import { formNamed, opcodesIn, pageNamed, type Given } from "./given.js";
import { baseName, newInstruction } from "./instruction.js";
import { addLinkedTables } from "./linked-tables.js";
import { linkedBlock, lostLink, misnamed, pointsAt } from "./links.js";
import { readPage, type Page, type PageBlock } from "./markdown.js";
import { misreadingsOf } from "./misreadings.js";
import { nearMissesOf } from "./near-misses.js";
import { redefined, reencoded } from "./redefine.js";
import { withFieldsInOrder } from "./split-fields.js";
import type { Stated } from "./stated.js";
import { addTraits } from "./traits.js";
import { undefinedNamesOf } from "./undefined-names.js";
import { addVectorForm, hasScalar, vectorFormsOf } from "./vector-forms.js";

/** Lays a page over a spec. A faulty definition is reported in `messages`, and stops only itself. */
export function addPage(draft: Draft, source: Source, given: Given, messages: Diagnostic[]): void {
  new PageLayer(draft, readPage(source), given, messages).add();
}

class PageLayer {
  readonly #draft: Draft;
  readonly #page: Page;
  readonly #given: Given;
  readonly #messages: Diagnostic[];
  readonly #linked = new Set<PageBlock>();

  constructor(draft: Draft, page: Page, given: Given, messages: Diagnostic[]) {
    this.#draft = draft;
    this.#page = page;
    this.#given = given;
    this.#messages = messages;
  }

  add(): void {
    const { functions, instructions, prefixes, broken } = this.#draft;
    addRegisters(this.#draft, this.#page, this.#messages);
    const tableLinks = [...prefixes.values()].flatMap(({ links }) => links);
    for (const why of misnamed([...linksIn(this.#draft), ...tableLinks], this.#page))
      this.#leaveOut({ name: this.#page.source.name, why });
    addLinkedTables(this.#draft, this.#page, this.#messages);
    for (const [name, known] of functions) {
      const body = this.#takenOver(name, known.body);
      if (body !== known.body) functions.set(name, { ...known, body });
    }
    for (const [name, known] of instructions) {
      const body = this.#takenOver(name, known.body);
      if (body !== known.body) instructions.set(name, { ...known, body });
    }
    for (const definition of functionsOf(this.#page)) {
      const { name, span } = definition;
      if (BUILT_IN_NAMES.has(name)) {
        const message = `${name} is built in, so this definition holds only in its own block`;
        this.#tell("warning", "invalid-spec", message, span);
        continue;
      }
      if (functions.get(name)?.parameters) this.#tookOver(name, span);
      functions.set(name, definition);
      if (!instructions.has(name)) broken.delete(name);
    }
    const forms = vectorFormsOf(this.#draft, this.#page).filter(
      ({ block }) => !this.#linked.has(block),
    );
    const accompanying = new Set(forms.filter((form) => hasScalar(this.#draft, this.#page, form)));
    for (const { block } of accompanying) this.#linked.add(block);
    this.#addInstructions();
    this.#tellIdle();
    addTraits(this.#draft, this.#page, this.#messages);
    for (const form of forms)
      addVectorForm(this.#draft, this.#page, form, !accompanying.has(form), this.#messages);
  }

  #addInstructions(): void {
    const definitions = [...definitionsOf(this.#page), ...inlinedDefinitionsOf(this.#page)]
      .filter(({ block }) => !this.#linked.has(block))
      .toSorted((one, other) => one.span.start - other.span.start);
    const rows = encodingRowsOf(this.#page, this.#draft.widths.word);
    const claimed = claimRows(definitions, rows);
    for (const definition of definitions) {
      if (this.#refusesPrefixed(definition)) continue;
      this.#guard(baseName(definition), () => this.#define(definition, claimed.get(definition)));
    }
    const taken = new Set([...claimed.values()].flat());
    for (const row of rows) if (row.name !== "" && !taken.has(row)) this.#reencode(row);
  }

  /** A near miss says more exactly why a page does not define what it names. */
  #tellIdle(): void {
    const misses = nearMissesOf(this.#page, this.#draft.widths.word);
    for (const { message, span } of misses) {
      const why = { severity: "warning", code: "invalid-spec", message, span } as const;
      this.#leaveOut({ name: placeOf(span), why });
    }
    if (misses.some(({ message }) => !message.includes("encodes nothing"))) return;
    const isUsed = (block: PageBlock): boolean => this.#linked.has(block);
    for (const each of undefinedNamesOf(this.#draft, this.#page, isUsed)) this.#leaveOut(each);
  }

  #leaveOut(part: LeftOut): void {
    this.#messages.push(part.why);
    this.#draft.leftOut = [...this.#draft.leftOut, part];
  }

  /** Upstream has such blocks, for one element under a later prefix. Ours must not run them. */
  #refusesPrefixed(definition: PageDefinition): boolean {
    const name = baseName(definition);
    const prefix = [...this.#draft.prefixes.values()].find((each) => name.startsWith(each.name));
    if (!prefix) return false;
    const reason = `only a loop over ${prefix.length}, under a signature, defines a prefixed form`;
    this.#tell("warning", "invalid-spec", `this ${name} is not used: ${reason}`, definition.span);
    return true;
  }

  #takenOver(name: string, body: Body): Body {
    if (body.links.length === 0) return body;
    const takeovers = body.links
      .filter((link) => pointsAt(link, this.#page))
      .flatMap((link) => {
        const block = linkedBlock(link, this.#page);
        if (!block) {
          this.#leaveOut({ name, why: lostLink(name, link, this.#page) });
          return [];
        }
        this.#linked.add(block);
        const takeover = { link, block: codeOf(this.#page, block) };
        if (link.restates) {
          const others = this.#draft.restatements.filter((each) => each.link !== link);
          this.#draft.restatements = [...others, { name, ...takeover }];
          return [];
        }
        this.#tookOver(name, block.snippet.span);
        return [takeover];
      });
    return takeovers.length === 0
      ? body
      : { ...body, takeovers: [...takeovers, ...body.takeovers] };
  }

  #define(definition: PageDefinition & { wikiName?: string }, rows: ClaimedRows | undefined): void {
    const name = baseName(definition);
    const known = this.#draft.instructions.get(name) ?? instructionSpelt(this.#draft, name);
    const opcodes = this.#opcodesOf(definition);
    // Where a page and a table name different forms, the table's is the one that goes with its opcode.
    const forms = [known?.encoding?.form, definition.form, known ? undefined : opcodes[0]?.form];
    const flags = definition.isUnspelt ? [...this.#draft.suffixes.values()] : [];
    const operands = definition.operands.filter((operand) => !flags.includes(operand.name));
    const written: Stated = {
      ...definition,
      operands,
      code: this.#bodyOf(definition),
      table: rows && this.#readRows(rows, definition),
      opcodes,
      formFields: new Map(
        forms.flatMap((form) => (form ? [...formNamed(form, this.#draft, this.#given)] : [])),
      ),
      warn: this.#warningFor(name),
    };
    const stated = withFieldsInOrder(this.#draft, written, known, this.#messages);
    const replaces = known !== undefined || this.#draft.aliases.has(name.toLowerCase());
    const instruction = known
      ? redefined(this.#draft, known, stated)
      : newInstruction(this.#draft, stated);
    define(this.#draft, instruction);
    this.#messages.push(...misreadingsOf(this.#draft, instruction, known));
    if (stated.table) this.#tellOverlap(instruction, known);
    if (replaces) this.#tookOver(name, definition.span);
  }

  #bodyOf({ code, wikiName }: PageDefinition & { wikiName?: string }): Snippet {
    if (wikiName === undefined) return code;
    const source =
      pageNamed(wikiName, this.#page.source, this.#given) ??
      fail(
        "link-not-found",
        `the page ${wikiName} is not among the files given`,
        code.span,
        "give the folder that holds both pages",
      );
    return readPage(source).blocks[0]?.snippet ?? wholeFile(source);
  }

  /** A table may name a dotted spelling with its dot or without. */
  #opcodesOf({ spellings, pattern }: PageDefinition): Stated["opcodes"] {
    const opcodes = opcodesIn(this.#given);
    const names = [pattern, ...spellings.flatMap(({ patterns }) => patterns)];
    return [...new Set(names.map((name) => baseName({ pattern: name })))].flatMap(
      (name) => opcodes.get(name) ?? opcodes.get(name.replace(/\.$/, "")) ?? [],
    );
  }

  /**
   * A row that no definition claimed still encodes the known instruction that it names. A wiki's
   * maps of free opcodes name them too, so on a page with no link to it the row needs its number.
   */
  #reencode(row: EncodingRow): void {
    const isLinked = (link: Link): boolean => link.row === row.name && pointsAt(link, this.#page);
    const { instructions, broken } = this.#draft;
    const known =
      instructions.get(row.spelt) ??
      [...instructions.values()].find(({ body }) => body.links.some(isLinked));
    if (!known || broken.has(known.name)) return;
    if (!hasOpcode(row) && !known.body.links.some((link) => pointsAt(link, this.#page))) return;
    this.#guard(known.name, () => {
      const table = readEncodingRow(row, this.#draft);
      const instruction = reencoded(this.#draft, known, table, this.#warningFor(known.name));
      define(this.#draft, instruction);
      if (opcodeOf(instruction) === opcodeOf(known)) return;
      this.#tellOverlap(instruction, known);
      this.#tell(
        "note",
        "took-over",
        `${known.name} is encoded by ${placeOf(table.span)}`,
        table.span,
      );
    });
  }

  /** Of two encodings that match a word the narrower wins, and then the later. */
  #tellOverlap(instruction: Instruction, known: Instruction | undefined): void {
    const { name, encoding } = instruction;
    if (!encoding || (known && opcodeOf(known) === opcodeOf(instruction))) return;
    for (const other of this.#draft.instructions.values()) {
      const theirs = other === instruction || other.onlyUnder ? undefined : other.encoding;
      if (!theirs || !shareAWord(encoding, theirs)) continue;
      const [winner, loser] = isNarrower(theirs, encoding)
        ? [other.name, name]
        : [name, other.name];
      const word = sharedWords(this.#draft, encoding, theirs);
      this.#tell(
        "note",
        "took-over",
        `${winner} takes over words of ${loser}, such as ${word}`,
        encoding.span,
      );
    }
  }

  #readRows([row, dotted]: ClaimedRows, { operands }: PageDefinition): Encoding {
    const read = (each: EncodingRow): Encoding => readEncodingRow(each, this.#draft, operands);
    const flag = this.#draft.suffixes.get(".");
    return dotted && flag ? joinRows(read(row), read(dotted), flag) : read(row);
  }

  #guard(name: string, action: () => void): void {
    const faults: Diagnostic[] = [];
    attempt(faults, action);
    if (faults.length > 0) markBroken(this.#draft, name, faults);
    this.#messages.push(...faults);
  }

  #warningFor(name: string): Stated["warn"] {
    return ({ reason, span, isIntended }) => {
      const message = `${name} runs from assembly only: ${reason}`;
      const warning = { severity: "warning", code: "no-encoding", message, span } as const;
      this.#messages.push({ ...warning, ...(isIntended && { isIntended }) });
    };
  }

  #tookOver(name: string, span: Span): void {
    this.#tell("note", "took-over", `${name} runs from ${placeOf(span)}`, span);
  }

  #tell(severity: Diagnostic["severity"], code: DiagnosticCode, message: string, span: Span): void {
    this.#messages.push({ severity, code, message, span });
  }
}

function opcodeOf({ encoding }: Instruction): string {
  return `${encoding?.mask} ${encoding?.match}`;
}
