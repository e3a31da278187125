// Seeded edits to the bundled specs. They are made by patterns, so they outlive a rewrite of the text.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse, stringify } from "yaml";

/** Quick to prove, and between them they have each kind of operand. */
const INSTRUCTIONS = "add addi subf neg and andc ori xor extsb slw cmp crand".split(" ");
/** One for each loop that the prefix has. */
const LOOPS = ["add", "ld", "bc", "crrweird"];
const TRAITS = ["signed", "saturates-at-width", "slots-as-written", "RM-1P-3S1D", "scalar-only"];
const OPERAND = /\(R[ABS]\)/g;
const ATOM = String.raw`(?<![\w.)\]] ?)(\(R[ABS]\)|[a-z]\w*)`;

/** Each is a pattern and what takes its place. Some are harmless, and some only at 64 bits or unprefixed. */
const CODE_EDITS = [
  [OPERAND, (found) => `${found}[0:XLEN-1]`],
  [OPERAND, (found) => `EXTZ(${found}, 64)`],
  [OPERAND, (found) => `(¬(¬${found}))`],
  [OPERAND, (found) => `(${found} | ${found})`],
  [/\bXLEN\b/g, () => "64"],
  [/\bEXTS\b/g, () => "EXTZ"],
  [
    new RegExp(`${ATOM} ([-+&|^]) (\\(R[ABS]\\)|[a-z]\\w*$)`, "gm"),
    (_, a, by, b) => `${b} ${by} ${a}`,
  ],
  [/ \+ /g, () => " - "],
  [/ & /g, () => " | "],
  [/ < /g, () => " <= "],
  [/ and /g, () => " or "],
  [/(?<![\w."'])\d+\b/g, (digits) => `${Number(digits) + 1}`],
  [/(?<![\w."'])\d+\b/g, (digits) => `(${Number(digits) + 1} - 1)`],
  [/\bif (.+?) then/g, (_, test) => `if not (not (${test})) then`],
  [/\bif (.+?) then/g, (_, test) => `if (${test}) and VL != 3 then`],
  [/([\w.]+) != ([\w."]+)(?= then| and| or|$)/gm, (_, a, b) => `not (${a} = ${b})`],
  [/\bcheckpoint\(\)/g, () => "pass"],
];

/** The definitions in some folders of specs, by section and name. */
export function definitionsIn(root, ...folders) {
  const sections = {};
  for (const folder of folders.map((each) => join(root, "specs", each)))
    for (const file of readdirSync(folder).filter((name) => name.endsWith(".yaml")))
      for (const [section, entries] of Object.entries(
        parse(readFileSync(join(folder, file), "utf8")),
      ))
        if (typeof entries === "object") sections[section] = { ...sections[section], ...entries };
  return sections;
}

const nameOf = (signature) => /^[\w.]+/.exec(signature)[0];
const calls = (code, signature) => new RegExp(`\\b${nameOf(signature)}\\(`).test(code);

/** The signatures of the functions that some code calls, directly or not. */
function calledBy(code, functions) {
  const within = (text) => Object.keys(functions).filter((signature) => calls(text, signature));
  const found = new Set(within(code));
  for (const each of found) for (const next of within(functions[each])) found.add(next);
  return [...found].filter((signature) => typeof functions[signature] === "string");
}

function editedCode(random, commented) {
  const code = commented.replace(/#.*/g, "");
  const fitting = CODE_EDITS.filter(([pattern]) => code.search(pattern) >= 0);
  if (fitting.length === 0) return commented;
  const [pattern, replacement] = random.pick(fitting);
  const match = random.pick([...code.matchAll(pattern)]);
  const end = match.index + match[0].length;
  return code.slice(0, match.index) + replacement(...match) + code.slice(end);
}

const swapped = (text, one, other) =>
  text.replace(new RegExp(`\\b(${one}|${other})\\b`, "g"), (name) => (name === one ? other : one));

function swapValues(random, table) {
  const [one, other] = [0, 1].map(() => random.pick(Object.keys(table)));
  [table[one], table[other]] = [table[other], table[one]];
}

/** Each of these changes a copy of the prefix's definition. */
const PREFIX_EDITS = [
  (random, { tables }) => swapValues(random, random.pick(rowsOf(tables)).bits),
  (random, { tables }) => {
    const row = random.pick(rowsOf(tables).filter(({ when }) => when));
    row.when = random.pick([`not (not (${row.when}))`, editedCode(random, row.when)]);
  },
  (random, { qualifiers }) =>
    swapValues(
      random,
      random.pick(Object.values(qualifiers).filter(({ values }) => values)).values,
    ),
  (random, { qualifiers }) => {
    const { sets } = random.pick(Object.values(qualifiers));
    const name = random.pick(Object.keys(sets));
    if (typeof sets[name] === "number") sets[name] ^= 1;
  },
  (random, { qualifiers }) => delete qualifiers[random.pick(Object.keys(qualifiers))],
];

const rowsOf = (tables) => Object.values(tables).flatMap(Object.values);

/**
 * For each kind, a function that makes one edit: the entry `name` of a `section`, its `old` and `new`
 * definitions, and the instruction or alias that is `affected`, by its syntax.
 */
function makersFor(root, loops) {
  const [scalar, vector] = [definitionsIn(root, "scalar", "drafts"), definitionsIn(root, "svp64")];
  const ofInstruction = (change) => (random) => {
    const name = random.pick(INSTRUCTIONS);
    const { examples: _, ...old } = scalar.instructions[name];
    const recent = { ...old, ...change(random, old) };
    return { section: "instructions", name, old, new: recent, affected: old.syntax };
  };
  const ofLoop = (member, edit) => ({
    ...edit,
    affected: scalar.instructions[member].syntax,
    isOfPrefix: true,
  });
  const ofFunction = (random, functions, names) => {
    const name = random.pick(names);
    const old = functions[name];
    return { section: "functions", name, old, new: editedCode(random, old) };
  };
  const [[title, prefix]] = Object.entries(vector.prefixes);
  const loopOf = (member) => {
    const own = [prefix, ...rowsOf(prefix.tables)].filter(
      ({ when = "" }) => when.includes('= "branch"') === (member === "bc"),
    );
    return calledBy(own.map(({ run = "" }) => run).join("\n"), vector.functions);
  };
  const aliases = Object.entries(scalar.aliases).filter(
    ([syntax, is]) => /^[^{]* /.test(syntax) && INSTRUCTIONS.includes(/^\w*/.exec(is)[0]),
  );
  return {
    body: ofInstruction((random, { pseudocode }) => ({
      pseudocode: editedCode(random, pseudocode),
    })),
    signature: ofInstruction((random, { syntax, effects }) =>
      random.pick([
        { syntax: syntax.replace(/(\w+),(\w+)$/, "$2,$1") },
        effects && { effects: effects.toReversed() },
        effects && { effects: effects.slice(1) },
        /[SU]I$/.test(syntax) && {
          operands: { [syntax.slice(-2)]: { sign: random.pick(["signed", "either"]) } },
        },
      ]),
    ),
    "operand names": ofInstruction((random, { syntax, pseudocode }) => {
      const names = syntax.split(/[ ,]/).slice(-2);
      return {
        syntax: random.below(4) ? swapped(syntax, ...names) : syntax,
        pseudocode: swapped(pseudocode, ...names),
      };
    }),
    table: (random) => {
      if (random.below(3) === 0)
        return ofInstruction((_, { encoding }) => ({
          encoding: { ...encoding, PO: random.pick([5, 9]) },
        }))(random);
      const [name, member] = [random.pick(TRAITS), random.pick(INSTRUCTIONS)];
      const old = vector.traits[name];
      const { syntax } = scalar.instructions[member];
      return { section: "traits", name, old, new: [...old, member], affected: syntax };
    },
    alias: (random) => {
      const [name, old] = random.pick(aliases);
      const turned = old.replace(/(\S+), (\S+)$/, "$2, $1");
      const recent = random.pick([turned, old.replace(/, /g, ","), editedCode(random, old)]);
      return { section: "aliases", name, old, new: recent, affected: name };
    },
    function: (random) => {
      const { syntax, pseudocode } = scalar.instructions[random.pick(["cmp", "cmpli", "srawi"])];
      const names = calledBy(pseudocode, scalar.functions);
      return { ...ofFunction(random, scalar.functions, names), affected: syntax };
    },
    loop: (random) => {
      const member = random.pick(loops);
      return ofLoop(member, ofFunction(random, vector.functions, loopOf(member)));
    },
    "prefix tables": (random) => {
      const recent = structuredClone(prefix);
      random.pick(PREFIX_EDITS)(random, recent);
      return ofLoop(random.pick(loops), {
        section: "prefixes",
        name: title,
        old: prefix,
        new: recent,
      });
    },
  };
}

/** Edits without end, of each kind in turn. Each has the `texts` of two spec files, and the `forms` that it may affect. */
export function* editsTo(root, random, loops = LOOPS) {
  const makers = Object.entries(makersFor(root, loops));
  const [prefix] = Object.keys(definitionsIn(root, "svp64").prefixes);
  for (let made = 0; ;) {
    const [kind, make] = makers[made % makers.length];
    const { section, name, affected, isOfPrefix, ...sides } = make(random);
    const texts = [sides.old, sides.new].map((entry) =>
      stringify({ format: 1, [section]: { [name]: entry } }, { lineWidth: 0 }),
    );
    if (texts[0] === texts[1]) continue;
    made++;
    const forms = (isOfPrefix ? [prefix] : ["", prefix]).map((each) => ({
      name: each + nameOf(affected),
      prefix: each,
      syntax: affected,
    }));
    yield { kind, section, name, texts, forms };
  }
}
