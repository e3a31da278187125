// What an instruction's page says of it under a prefix.
import { formatRegister } from "../asm/format-register.js";
import { Trap } from "../machine/trap.js";
import { spellingsFor } from "../prefix/extend.js";
import { subjectFor } from "../prefix/prefixed.js";
import { holds, type Subject } from "../prefix/tables.js";
import type { Instruction, Prefix, Spec } from "../spec/model.js";
import { formatOperands } from "../spec/signature.js";
import { groupBy } from "../text/group-by.js";
import { attempt } from "../text/diagnostic.js";
import { codeText } from "./describe.js";
import { codeBlock, highlight } from "./highlight.js";
import { heading, link, markup, table, type Content } from "./html.js";

/** Registers between one operand of the sample and the next. */
const SPACING = 8;

/** How it is written, and the loops that run it. Nothing, if it cannot take the prefix. */
export function vectorForm(spec: Spec, prefix: Prefix, instruction: Instruction): Content {
  const subjects = instruction.syntax.mnemonics.flatMap(({ flags }) => {
    const subject = subjectFor(spec, prefix, { instruction, fields: flags });
    return subject instanceof Trap ? [] : [subject];
  });
  const [subject] = subjects;
  if (!subject) return undefined;
  return attempt([], () => [
    heading([link("prefix", prefix.name, prefix.title), " vector form"]),
    markup`<pre>${sampleOf(subject, instruction)}</pre>`,
    loopsOf(spec, prefix, instruction, subjects),
  ]);
}

/** With a vector for each register that can be one, and the other operands by name. */
function sampleOf(subject: Subject, { name, syntax, fields }: Instruction): string {
  const { spec, prefix, profile } = subject;
  const operands = syntax.operands.map((operand, at) => {
    const slot = profile.slots.find((each) => each.name === operand.name);
    const kind = fields.get(operand.name) ?? {};
    const scale = kind.means === "bit" ? (spec.registers.get(kind.file ?? "")?.width ?? 1) : 1;
    const wanted = BigInt(SPACING * (at + 1) * scale);
    const vector = (slot ? spellingsFor(subject, slot, kind) : [])
      .filter(({ isVector, number }) => isVector && number >= wanted)
      .toSorted((one, other) => Number(one.number - other.number))[0];
    return vector ? { ...operand, name: formatRegister(spec, kind, vector) } : operand;
  });
  return `${prefix.name}${syntax.mnemonics[0]?.text ?? name} ${formatOperands(operands)}`.trim();
}

function loopsOf(
  spec: Spec,
  prefix: Prefix,
  { name }: Instruction,
  subjects: readonly Subject[],
): Content {
  const own = spec.vectorForms.get(name);
  if (own) return [markup`<p>Its loop is its own:</p>`, codeBlock(spec, codeText(own))];
  const tables = [...prefix.tables.values()].filter((rows) => rows.some(({ run }) => run));
  const open = tables.map((rows) =>
    rows.filter(({ when }) => subjects.some((subject) => holds(subject, when, new Map()))),
  );
  const usual = codeText(open.findLast(([first]) => first?.run)?.[0]?.run ?? prefix.run);
  const others = groupBy(open.flat(), ({ run }) => (run ? codeText(run) : usual)).filter(
    ([loop]) => loop !== usual,
  );
  return [
    markup`<p>It is run by this loop:</p>`,
    codeBlock(spec, usual),
    table(
      ["Or in mode", "By"],
      others.map(([loop, rows]) => [rows.map((row) => row.name).join(", "), highlight(spec, loop)]),
    ),
  ];
}
