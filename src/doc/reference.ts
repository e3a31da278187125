import { isYaml } from "../spec/file-kinds.js";
import type { Alias, Spec } from "../spec/model.js";
import { groupBy } from "../text/group-by.js";
import type { VectorData } from "../vectors/vector.js";
import { instructionBehind } from "./describe.js";
import { Examples } from "./examples.js";
import { code, heading, Html, link, markup, page, type Content, type Subject } from "./html.js";
import { faultNote, instructionPage } from "./instruction-page.js";
import { functionPages, statePage } from "./name-pages.js";
import { opcodeMaps } from "./opcode-maps.js";
import { prefixPage, takesPrefix } from "./prefix-page.js";
import { SCRIPT } from "./script.js";
import { STYLE } from "./style.js";

export interface Reference {
  /** One HTML file that needs no other. */
  readonly text: string;
  /** The names of the examples whose computed result is not the one that they state. */
  readonly failures: readonly string[];
}

type AliasesByInstruction = ReadonlyMap<string, readonly Alias[]>;

/** `worked` is the pages' own examples, which belong to no one instruction. */
export function referenceOf(spec: Spec, worked: readonly VectorData[] = []): Reference {
  const examples = new Examples(spec);
  const aliases: AliasesByInstruction = new Map(
    groupBy(
      [...spec.aliases.values()].flat(),
      ({ target }) => instructionBehind(spec, target.toLowerCase())?.name ?? "",
    ),
  );
  const pages = [
    indexPage(spec, aliases),
    [...spec.instructions.values()].map((instruction) =>
      instructionPage(spec, instruction, aliases.get(instruction.name) ?? [], examples),
    ),
    opcodeMaps(spec),
    [...spec.prefixes.values()].map((prefix) => prefixPage(spec, prefix)),
    functionPages(spec),
    statePage(spec),
    worked.length > 0 &&
      page(
        "examples",
        "Worked examples",
        worked.map((example) => [heading(example.name), examples.show(example)]),
      ),
  ];
  const { text } = markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Instruction set reference</title>
      <link rel="icon" href="data:,">
      <style>${new Html(STYLE)}</style>
    </head>
    <body>
      <header>
        <nav>
          <a href="#instructions">Instructions</a>
          <a href="#opcodes">Opcodes</a>
          ${[...spec.prefixes.values()].map(({ name, title }) => link("prefix", name, title))}
          <a href="#functions">Functions</a>
          <a href="#state">State</a>
          ${worked.length > 0 && markup`<a href="#examples">Examples</a>`}
        </nav>
        <input type="search" placeholder="Find an instruction" aria-label="Find an instruction" hidden>
      </header>
      <main>${pages}</main>
      <script>${new Html(SCRIPT)}</script>
    </body>
    </html>`;
  return { text: `${text}\n`, failures: examples.failures };
}

function indexPage(spec: Spec, aliases: AliasesByInstruction): Content {
  const files = groupBy(spec.instructions.values(), ({ body }) => body.code.span.source.name);
  // What an author's pages define would otherwise lie below all the bundled instructions.
  const pagesFirst = files.toSorted(
    ([one], [other]) => Number(isYaml(one)) - Number(isYaml(other)),
  );
  const prefixes = [...spec.prefixes.values()];
  const faults = new Set([...spec.broken.values()].flat());
  return page(
    "instructions",
    "Instructions",
    markup`<p id="no-match" hidden>No instruction matches.</p>`,
    pagesFirst.map(([file, instructions]) => {
      const items = instructions.map((instruction) => {
        const { name, title, syntax } = instruction;
        const bare = [
          ...syntax.mnemonics.map(({ text }) => text),
          ...(aliases.get(name) ?? []).map(({ mnemonic }) => mnemonic),
        ];
        const prefixed = prefixes
          .filter((prefix) => takesPrefix(spec, prefix, instruction))
          .flatMap((prefix) => bare.map((mnemonic) => prefix.name + mnemonic));
        return indexEntry("instruction", name, title, [...bare, ...prefixed]);
      });
      return indexGroup(file, items);
    }),
    prefixes.length > 0 &&
      indexGroup(
        "Prefixes",
        prefixes.map(({ name, title }) => indexEntry("prefix", name, title, [name, title])),
      ),
    faults.size > 0 && [heading("Faulty definitions"), [...faults].map(faultNote)],
  );
}

function indexGroup(title: string, entries: Content): Html {
  return markup`<div class="group">${heading(title)}<ul>${entries}</ul></div>`;
}

/** The search box finds it by its title, or by any of the `spellings`. */
function indexEntry(
  subject: Subject,
  name: string,
  title: string | undefined,
  spellings: readonly string[],
): Html {
  return markup`<li data-spellings="${spellings.join(" ").toLowerCase()}">
    ${link(subject, name, [code(name), markup` <span>${title}</span>`])}
  </li>`;
}
