import type { Segment } from "../spec/layout.js";
import {
  LONGEST,
  MAX_WORD,
  type Encoding,
  type Instruction,
  type Prefix,
  type PrefixValue,
  type Row,
  type Spec,
} from "../spec/model.js";
import { formatRange, freeWidthOf, widthOf } from "../spec/pieces.js";
import { attempt } from "../text/diagnostic.js";
import { groupBy } from "../text/group-by.js";
import { placeOf, type Snippet, type Span } from "../text/source.js";
import { codeText, describeProfile, type ProfileDescription } from "./describe.js";
import { bitPattern, chip, diagram } from "./diagram.js";
import { codeBlock, highlight } from "./highlight.js";
import {
  code,
  heading,
  idOf,
  instructionLinks,
  markup,
  page,
  table,
  type Content,
  type Html,
} from "./html.js";

interface Part {
  readonly title: string;
  readonly span?: Span;
  readonly content: Content;
}

/** Undefined if the instruction is faulty, which its own page says. */
function profileFor(
  spec: Spec,
  prefix: Prefix,
  instruction: Instruction,
): ProfileDescription | undefined {
  const isOther = (instruction.onlyUnder ?? prefix.name) !== prefix.name;
  if (isOther || spec.broken.has(instruction.name)) return undefined;
  return attempt([], () => describeProfile(spec, prefix, instruction));
}

export function takesPrefix(spec: Spec, prefix: Prefix, instruction: Instruction): boolean {
  return profileFor(spec, prefix, instruction)?.name !== undefined;
}

export function prefixPage(spec: Spec, prefix: Prefix): Html {
  const { name, title, encoding, tables, qualifiers, run } = prefix;
  const expression = (snippet: Snippet | undefined): Content =>
    snippet && highlight(spec, codeText(snippet));
  const rowsOf = (rows: readonly Row[]): Content =>
    table(
      ["Row", "Bits", "When", "Sets"],
      rows.map((row) => [
        row.name,
        bitsOf(prefix, row),
        expression(row.when),
        [settings(row.constants), row.run && markup`<div>runs ${expression(row.run)}</div>`],
      ]),
    );
  const written = table(
    ["Written", "Sets", "When"],
    [...qualifiers.values()].map(({ text, sets, when }) => [
      markup`<code class="pattern">/${text}</code>`,
      settings(sets),
      expression(when),
    ]),
  );
  const parts: Part[] = [
    { title: "Encoding", span: prefix.span, content: diagram(wordOf(encoding)) },
    { title: "Pseudocode", span: run.span, content: codeBlock(spec, codeText(run)) },
    { title: "Register profiles", span: prefix.profile.span, content: profiles(spec, prefix) },
    ...[...tables].map(([tableName, rows]) => ({
      title: `Table of ${tableName}`,
      span: rows[0]?.span,
      content: rowsOf(rows),
    })),
    ...(written ? [{ title: "Qualifiers", content: written }] : []),
  ];
  const id = idOf("prefix", name);
  return page(id, [code(name), " ", title], withContents(id, parts));
}

/** The parts of a long page, after a list of links to them. */
function withContents(id: string, parts: readonly Part[]): Content {
  const links = parts.map(
    ({ title }, at) => markup`<li><a href="#${id}-${at + 1}">${title}</a></li>`,
  );
  return [
    markup`<ul class="contents" aria-label="Contents">${links}</ul>`,
    parts.map(
      ({ title, span, content }, at) =>
        markup`<div id="${id}-${at + 1}">${heading(title, span && placeOf(span))}${content}</div>`,
    ),
  ];
}

function settings(values: ReadonlyMap<string, PrefixValue>): Html {
  return code([...values].map(([name, value]) => `${name}=${value}`).join(" "));
}

/** The runs of fixed bits in a pattern, and these fields, from left to right. */
function segmentsOf(pattern: string, fields: readonly Segment[]): Segment[] {
  const fixed = [...pattern.matchAll(/[01]+/g)].map(({ 0: label, index: first }) => ({
    first,
    last: first + label.length - 1,
    label,
  }));
  return [...fixed, ...fields].toSorted((one, other) => one.first - other.first);
}

function wordOf({ mask, match, fields }: Encoding): Segment[] {
  const pieces = [...fields].flatMap(([name, ranges]) =>
    ranges.map((range, at) => {
      const [first, end] = [widthOf(ranges.slice(0, at)), widthOf(ranges.slice(0, at + 1))];
      return { ...range, label: `${name}[${formatRange({ first, last: end - 1 })}]` };
    }),
  );
  return segmentsOf(bitPattern(mask, match, LONGEST).slice(0, MAX_WORD), pieces);
}

function bitsOf({ encoding }: Prefix, { mask, match, fields }: Row): Content {
  const pattern = bitPattern(mask, match, freeWidthOf(encoding));
  return segmentsOf(
    pattern,
    [...fields].map(([label, range]) => ({ ...range, label })),
  ).map(chip);
}

function profiles(spec: Spec, prefix: Prefix): Content {
  const all = [...spec.instructions.values()].flatMap((instruction) => {
    const profile = profileFor(spec, prefix, instruction);
    return profile ? [{ name: instruction.name, profile }] : [];
  });
  const taken = all.filter(({ profile }) => profile.reason === undefined);
  const refused = all.filter(({ profile }) => profile.reason !== undefined);
  const slotsOf = ({ slots }: ProfileDescription): string =>
    slots.map(({ bits, operand, role }) => `${bits} ${operand}, ${role}`).join("\n");
  return [
    groupBy(taken, ({ profile }) => profile.name ?? "")
      .toSorted(([one], [other]) => (one < other ? -1 : 1))
      .map(([name, members]) => [
        markup`<h3>${name}</h3>`,
        table(
          ["Operands", "Instructions"],
          groupBy(members, ({ profile }) => slotsOf(profile)).map(([slots, same]) => [
            markup`<code class="pattern">${slots}</code>`,
            instructionLinks(same),
          ]),
        ),
      ]),
    refused.length > 0 && markup`<h3>Not under this prefix</h3>`,
    table(
      ["Reason", "Instructions"],
      groupBy(refused, ({ profile }) => profile.reason ?? "").map(([reason, same]) => [
        reason,
        instructionLinks(same),
      ]),
    ),
  ];
}
