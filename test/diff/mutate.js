/** Small slips of the kind that an editor makes. */
const SLIPS = [
  [/(?<![\w.])\d+\b/g, (digits) => [String(Number(digits) + 1), String(Math.max(0, digits - 1))]],
  [/ [-+] /g, (sign) => [sign === " + " ? " - " : " + "]],
  [/ [&|^] /g, () => [" & ", " | ", " ^ "]],
  [/ (?:<u|>u|<=|>=|!=|<|>|=) /g, () => [" < ", " <u ", " <= ", " > ", " >= ", " = ", " != "]],
  [/ (?:<<|>>) /g, () => [" << ", " >> "]],
  [/ (?:and|or) /g, () => [" and ", " or "]],
  [/¬/g, () => [""]],
  [/\bEXT[SZ]\b/g, () => ["EXTS", "EXTZ"]],
  [/\bR[AB]\b/g, () => ["RA", "RB"]],
  [/\(RA\|0\)/g, () => ["(RA)"]],
  [/\bundefined\b/g, () => [""]],
];

/** Every text that one slip makes of some pseudocode. */
function mutantsOf(text) {
  const code = text.replace(/#.*/g, "");
  return SLIPS.flatMap(([pattern, others]) =>
    [...code.matchAll(pattern)].flatMap(({ 0: found, index }) =>
      others(found)
        .filter((other) => other !== found)
        .map((other) => code.slice(0, index) + other + code.slice(index + found.length)),
    ),
  );
}

/**
 * Mutates `count` instructions or functions that they call, and asks both the prover and testing about
 * each. `load` imports a module, since tests take them from src/ and benchmarks from dist/.
 */
export async function tryMutants(load, { count, seed, solver, milliseconds, samples, names }) {
  const { suspectAt } = await load("diff/evidence");
  const { prove } = await load("prove/prove");
  const { Search } = await load("diff/search");
  const { InstructionSubject } = await load("diff/subject/instruction");
  const { bundledSpec } = await load("node/bundled");
  const { Random } = await load("search/random");
  const { codeReachedBy } = await load("search/reach");
  const { Values } = await load("search/states");
  const { snippetText, wholeFile } = await load("text/source");
  const old = bundledSpec();
  const values = new Values(old, seed);
  const random = new Random(seed, "mutants");
  const chosen = [...old.instructions.values()].filter(({ name }) => names.test(name));
  const outcomes = [];
  while (outcomes.length < count) {
    const instruction = random.pick(chosen);
    const code = random.pick(codeReachedBy(old, { instruction }));
    const text = random.pick(mutantsOf(snippetText(code)));
    if (text === undefined) continue;
    const mutant = wholeFile({ name: "mutant", text });
    const swap = (entries) =>
      new Map(
        [...entries].map(([name, entry]) => {
          if (entry.code === code) return [name, { ...entry, code: mutant }];
          const isIt = entry.body?.code === code;
          return [name, isIt ? { ...entry, body: { ...entry.body, code: mutant } } : entry];
        }),
      );
    const [instructions, functions, effects] = [old.instructions, old.functions, old.effects].map(
      swap,
    );
    const subject = new InstructionSubject(
      {
        specs: { old, new: { ...old, instructions, functions, effects } },
        instructions: { old: instruction, new: instructions.get(instruction.name) },
      },
      { old: values, new: values },
    );
    const search = new Search(subject, seed);
    search.sample(samples);
    const proof = await prove(subject, { solver, milliseconds });
    const isToldApart = search.suspects.size > 0;
    const isBorneOut = proof.kind === "refuted" && suspectAt(subject, proof.point).aspects.size > 0;
    const isWrong = proof.kind === "proved" ? isToldApart : proof.kind === "refuted" && !isBorneOut;
    outcomes.push({ name: instruction.name, text, kind: proof.kind, isToldApart, isWrong });
  }
  return outcomes;
}
