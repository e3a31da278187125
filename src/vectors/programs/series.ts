// Programs as the series of a set.
import { ones } from "../../bits/bits.js";
import { Random } from "../../search/random.js";
import { isLacked, type Target } from "../../search/reach.js";
import { Sampler } from "../../search/sampler.js";
import { Values, type Wishes } from "../../search/states.js";
import type { Trial } from "../../search/trial.js";
import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import { NIA } from "../../spec/registers.js";
import { memoise } from "../../text/memoise.js";
import { EVERY_HABIT } from "../formats/format.js";
import type { Unchecked } from "../generate/record.js";
import type { CaseSource, Series } from "../generate/series.js";
import { randomProgram } from "./random-program.js";
import type { Shrinking } from "./shrink.js";
import type { Rules } from "./walk.js";

/** The traits by which a spec says which instructions no program may have, and which go with a prefix. */
const [KEPT_OUT, SETS_LENGTH] = ["kept-out-of-programs", "sets-length"];
/** Programs that one thread makes at a time. */
const BLOCK = 4;

export interface Choices {
  readonly spec: Spec;
  readonly seed: number;
  readonly pinned: Wishes["pinned"];
  readonly unchecked: Unchecked;
  readonly excludedRulings: readonly string[];
}

/** A program starts in the usual modes and with no hidden state, unless the user has asked otherwise. */
function restingPins({ spec, pinned }: Choices): Wishes["pinned"] {
  const modes = Object.values(spec.modes);
  const resting = [...spec.registers.values()]
    .filter(
      ({ name, slot, isComparedOnRequest }) =>
        modes.includes(name) || (isComparedOnRequest && slot > NIA.slot),
    )
    .map(({ slot, width }) => [slot, { value: 0n, mask: ones(width) }] as const);
  return new Map([...resting, ...pinned]);
}

export function rulesFor(choices: Choices): Rules {
  const { spec, seed } = choices;
  const [values, pinned] = [new Values(spec, seed), restingPins(choices)];
  const plain = memoise((instruction: Instruction) => new Sampler(values, { instruction }, pinned));
  const under = memoise((prefix: Prefix) =>
    memoise((instruction: Instruction) => new Sampler(values, { instruction, prefix }, pinned)),
  );
  return {
    ...choices,
    samplerOf: (decoded) =>
      (decoded.under ? under(decoded.under.prefix) : plain)(decoded.instruction),
  };
}

function sourceOf(block: (number: number) => Iterable<Trial>): CaseSource {
  return {
    habits: EVERY_HABIT,
    errors: new Map(),
    alwaysFails: false,
    open: [],
    block: (number) => Promise.resolve(block(number)),
  };
}

export function randomPrograms(
  choices: Choices,
  targets: readonly Target[],
  length: number,
  count: number,
): Series {
  const { spec, seed } = choices;
  const open = (): CaseSource => {
    const [values, pinned] = [new Values(spec, seed), restingPins(choices)];
    const samplersOf = (some: readonly Target[]): Sampler[] =>
      some
        .filter(
          (target) =>
            !isLacked(spec, target) &&
            !spec.traits.get(KEPT_OUT)?.includes(target.instruction.name),
        )
        .map((target) => new Sampler(values, target, pinned));
    const setters = (spec.traits.get(SETS_LENGTH) ?? []).flatMap(
      (name) => spec.instructions.get(name) ?? [],
    );
    const needsThem = targets.some(
      ({ instruction, prefix }) => prefix ?? setters.includes(instruction),
    );
    const parts = {
      rules: rulesFor(choices),
      samplers: samplersOf(targets),
      lengthSetters: samplersOf(needsThem ? setters.map((instruction) => ({ instruction })) : []),
    };
    return sourceOf(function* (block) {
      for (let at = 0; at < BLOCK; at++) {
        const trial = randomProgram(parts, length, new Random(seed, "program", block, at));
        if (trial) yield trial;
      }
    });
  };
  return { name: "program", count, blockSize: BLOCK, open };
}

export function shorterPrograms({ name, trials }: Shrinking): Series {
  return {
    name,
    count: trials.length,
    blockSize: trials.length,
    open: () => sourceOf(() => trials),
  };
}
