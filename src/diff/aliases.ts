// An extended mnemonic is compared by what it assembles to.
import { assembleOne } from "../asm/assemble.js";
import { startOf } from "../machine/machine.js";
import type { Point } from "../prove/question.js";
import { Random } from "../search/random.js";
import { Sampler } from "../search/sampler.js";
import { runCase } from "../search/trial.js";
import { spellingsOf } from "../spec/instructions.js";
import type { Alias } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { textOf, wholeFile } from "../text/source.js";
import { absence, type Comparison } from "./comparison.js";
import { areAlike } from "../prove/fingerprint.js";
import { both, complete, SIDES, unionOf, type Pair } from "../text/pair.js";
import type { Counterexample, Judgement, Result } from "./result.js";
import { aspectsOf } from "./subject/aspects.js";
import { replayVectors } from "./subject/replay-vectors.js";

const TRIES = 300;

export function compareAliases(comparison: Comparison): Result[] {
  const { specs, changes } = comparison;
  return unionOf(both((side) => specs[side].aliases.keys())).flatMap((name) => {
    const lists = both((side) => specs[side].aliases.get(name));
    const isSame =
      areAlike(lists.old, lists.new) && changes.behind(...codeOf(lists.new)).length === 0;
    const lacking = SIDES.find((side) => !lists[side]);
    // An instruction that takes over the name has a result of its own.
    const isTaken = lacking && specs[lacking].instructions.has(name);
    if (isSame || isTaken || comparison.isOnlyBundled(lacking) || !comparison.isWanted(name))
      return [];
    const [pair, spans] = [complete(lists), both((side) => lists[side]?.[0]?.span)];
    const judgement = pair ? judge(comparison, name, pair) : absence(lacking ?? "old");
    const label = spellingsOf(specs.new).has(name) ? `alias ${name}` : name;
    return { name: label, kind: "declaration", spans, ...judgement };
  });
}

function codeOf(aliases: readonly Alias[] = []): (object | undefined)[] {
  return aliases.flatMap(({ expansion, when }) => [expansion, when]);
}

function judge(comparison: Comparison, name: string, aliases: Pair<readonly Alias[]>): Judgement {
  const random = new Random(comparison.settings.seed, "alias", name);
  for (let tries = 0; tries < TRIES; tries++) {
    const operands = random.pick([...aliases.old, ...aliases.new])?.operands ?? [];
    // Small numbers come first, and make the plainest example.
    const written = operands.map(({ isBase, isJoined }, at) => {
      const number = random.below(tries < TRIES / 4 ? 8 : 64);
      return isBase ? `(${number})` : `${at === 0 ? " " : isJoined ? "." : ","}${number}`;
    });
    const counterexample = partingOn(comparison, name, name + written.join(""), random);
    if (counterexample)
      return { verdict: "different", method: "sampled", counterexamples: [counterexample] };
  }
  const edits = SIDES.flatMap((side) =>
    aliases[side].map(({ span }) => `${side === "old" ? "-" : "+"} ${textOf(span)}`),
  );
  return {
    verdict: "unproven",
    method: "sampled",
    edits,
    notes: [`no difference in ${TRIES} spellings`],
  };
}

function partingOn(
  { specs, settings }: Comparison,
  name: string,
  text: string,
  random: Random,
): Counterexample | undefined {
  const snippet = wholeFile({ name, text });
  const decoded = complete(
    both((side) => attempt([], () => assembleOne(specs[side], snippet, startOf(specs[side])))),
  );
  if (!decoded) return undefined;
  const { instruction } = decoded.old;
  const isSame =
    instruction.name === decoded.new.instruction.name &&
    areAlike(decoded.old.fields, decoded.new.fields);
  if (isSame) return undefined;
  const { start, filler } = new Sampler(settings.values.old, { instruction }).draft(
    decoded.old,
    random,
  );
  const runs = both((side) => runCase(specs[side], start, { filler, decoded: decoded[side] }));
  let point: Point = { ...start, inputs: new Map() };
  if (aspectsOf({ specs }, point, runs).size === 0) return undefined;
  const replay = (each: Point): Counterexample | undefined =>
    replayVectors(specs, name, { asm: [text], label: text }, each);
  for (const slot of start.registers.keys()) {
    const smaller = [0n, 1n].map((value) => ({
      ...point,
      registers: new Map(point.registers).set(slot, value),
    }));
    point = smaller.find(replay) ?? point;
  }
  return replay(point);
}
