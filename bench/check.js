// Seeds each bundled instruction with mistakes of each kind, and reports the share that `check` finds.
//   node scripts/setup.js && node bench/check.js [--missed] [--every N]
import { parseArgs } from "node:util";
import { check } from "../dist/check/check.js";
import { checkUnit } from "../dist/check/check-unit.js";
import { instructionUnit } from "../dist/check/units.js";
import { bundledSpec } from "../dist/node/bundled.js";
import { formatOperands } from "../dist/spec/signature.js";
import { snippetText, textOf, wholeFile } from "../dist/text/source.js";
import { CODE_SEEDS, PAGE_SEEDS, survey } from "./support/seeds.js";

const { values: options } = parseArgs({
  options: { missed: { type: "boolean" }, every: { type: "string", default: "1" } },
});
const spec = bundledSpec();
const instructions = [...spec.instructions.values()].filter(
  (_, at) => at % Number(options.every) === 0,
);
const tallies = new Map();

function record(group, kind, findings, description) {
  for (const key of [`${group}: ${kind}`, `${group}: all`]) {
    const tally = tallies.get(key) ?? { seeded: 0, caught: 0, once: 0 };
    tally.seeded++;
    if (findings.length > 0) tally.caught++;
    if (findings.length === 1) tally.once++;
    tallies.set(key, tally);
  }
  if (options.missed && findings.length === 0) console.log(`missed  ${kind}  ${description}`);
}

const serious = (findings) => findings.filter(({ severity }) => severity !== "note");

function unitOf(instruction, text) {
  const code = wholeFile({ name: "seeded.yaml", text });
  return instructionUnit(spec, { ...instruction, body: { code, links: [], takeovers: [] } });
}

/** At most three places for each kind, spread over the body. */
function some(edits) {
  const places = [0, edits.length >> 1, edits.length - 1];
  return [...new Set(places)].flatMap((at) => edits[at] ?? []);
}

function seedCode(instruction) {
  const text = snippetText(instruction.body.code);
  const sound = unitOf(instruction, text);
  const before = new Set(checkUnit(sound).map(({ message }) => message));
  const body = survey(sound);
  for (const [group, seeds] of Object.entries(CODE_SEEDS)) {
    for (const [kind, seed] of Object.entries(seeds)) {
      for (const { span, text: wrong } of some(seed(body))) {
        const unit = unitOf(instruction, text.slice(0, span.start) + wrong + text.slice(span.end));
        const found = serious(checkUnit(unit)).filter(({ message }) => !before.has(message));
        if (found.some(({ code }) => code === "syntax")) continue;
        record(group, kind, found, `${instruction.name}: ${textOf(span)} became ${wrong}`);
      }
    }
  }
}

function sectionOf({ title, encoding, syntax, body }) {
  const bullets = syntax.mnemonics.map(({ text, flags }) => {
    const settings = [...flags].map(([name, value]) => `${name}=${value}`).join(" ");
    const operands = formatOperands(syntax.operands).replace(/[[\]]/g, "");
    return `* ${text} ${operands}${settings && ` (${settings})`}\n`;
  });
  const code = snippetText(body.code).replace(/^/gm, "    ");
  return `# ${title}\n\n${encoding?.form}-Form\n\n${bullets.join("")}\nPseudo-code:\n\n${code}\n\nSpecial Registers Altered:\n\n    None\n`;
}

function seedPage(instruction) {
  const findingsIn = (text) => serious(check(spec, [{ name: "seeded.md", text }]).diagnostics);
  const page = sectionOf(instruction);
  const before = new Set(findingsIn(page).map(({ message }) => message));
  for (const [kind, [code, seed]] of Object.entries(PAGE_SEEDS)) {
    if (seed(page) === page) continue;
    const found = findingsIn(seed(page)).filter(({ message }) => !before.has(message));
    record("page", kind, found.some((each) => each.code === code) ? found : [], instruction.name);
  }
}

function seedEncoding(instruction) {
  const { mask, match } = instruction.encoding;
  const fixed = Array.from({ length: 32 }, (_, bit) => bit)
    .filter((bit) => (mask >>> (31 - bit)) & 1)
    .map((bit) => `"${bit}": ${(match >>> (31 - bit)) & 1}`);
  const text = `format: 1\ninstructions:\n  twin:\n    syntax: twin\n    encoding: { ${fixed.join(", ")} }\n    pseudocode: pass\n`;
  const found = serious(check(spec, [{ name: "seeded.yaml", text }]).diagnostics);
  record("page", "an opcode that is taken", found, instruction.name);
}

for (const instruction of instructions) {
  seedCode(instruction);
  seedPage(instruction);
  if (instruction.encoding) seedEncoding(instruction);
}

const share = (part, whole) => `${((100 * part) / whole).toFixed(1)}%`.padStart(8);
console.log(
  `${instructions.length} instructions\n${"".padEnd(52)}  seeded  caught  by one message`,
);
for (const [key, { seeded, caught, once }] of [...tallies].toSorted(([one], [other]) =>
  one.replace(": all", ":~") < other.replace(": all", ":~") ? -1 : 1,
))
  console.log(
    `${key.padEnd(52)}${String(seeded).padStart(8)}${share(caught, seeded)}${share(once, seeded)}`,
  );
