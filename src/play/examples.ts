// Programs that put some files to use.
import { formatInstruction } from "../asm/disassemble.js";
import { Random } from "../search/random.js";
import { codeReachedBy, type Target } from "../search/reach.js";
import { Sampler } from "../search/sampler.js";
import { Values } from "../search/states.js";
import { machineOf, runCase } from "../search/trial.js";
import type { Observer } from "../interp/frame.js";
import { hasCodeIn } from "../spec/bodies.js";
import type { Instruction, Spec } from "../spec/model.js";
import { attempt, fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { positionOf, snippetText, type Source } from "../text/source.js";
import { readVector, type VectorData } from "../vectors/vector.js";
import { scenarioOf, stateText } from "./scenario.js";
import { Watch } from "./watch.js";
import type { Example } from "./work.js";

const [MOST_WRITTEN, MOST_SAMPLED, MOST_REACHING] = [60, 30, 2];
/** Cases that are drawn in search of a good one. Few of a prefix's reach any one mode. */
const TRIES = { plain: 20, prefixed: 300 };

/** Statements after which a case that has not come to the files is given up. */
const MOST_PASSED = 500;

interface Files {
  readonly spec: Spec;
  readonly sources: readonly Source[];
  readonly vectors: readonly VectorData[];
}

interface Sampled extends Example {
  /** It ends well, and changes something. */
  readonly isGood: boolean;
}

/** The files' own examples, and a made-up one for each of their instructions that has none. */
export const examplesIn = memoise((files: Files): Example[] => {
  const written = files.vectors.slice(0, MOST_WRITTEN).flatMap(
    (vector) =>
      attempt([], (): Example => {
        const scenario = scenarioOf(files.spec, readVector(vector));
        const line = vector.span ? `Line ${positionOf(vector.span).line}: ` : "";
        return { title: `${line}${scenario.program.trim().replaceAll("\n", "; ")}`, ...scenario };
      }) ?? [],
  );
  const used = new Set(written.flatMap(({ program }) => program.match(/\w+/g) ?? []));
  const made = definedIn(files)
    .filter(({ name }) => !used.has(name))
    .slice(0, MOST_SAMPLED)
    .flatMap((instruction) => attempt([], () => sampled(files, { instruction })) ?? []);
  return [...written, ...made.toSorted((one, other) => Number(other.isGood) - Number(one.isGood))];
});

/** For files that define no instruction, but some function or mode that one uses. It is slow. */
export function reachingExample(files: Files): Example[] {
  const { spec, sources } = files;
  if (!definesCode(files)) return [];
  // A block that takes over only some cases often names their instruction.
  const conditions = [...spec.functions.values()]
    .flatMap(({ body }) => body.takeovers)
    .flatMap(({ block, link: { when } }) =>
      when && sources.includes(block.span.source) ? snippetText(when) : [],
    );
  const isNamed = ({ name }: Instruction): boolean =>
    conditions.some((text) => text.includes(`"${name}"`));
  // Failing that, a page's loop is most likely written for two sources and a result.
  const rankOf = (instruction: Instruction): number =>
    isNamed(instruction)
      ? 2
      : Number(
          instruction.syntax.operands.filter(({ name }) => instruction.fields.get(name)?.file)
            .length === 3,
        );
  const targets = [...spec.instructions.values()]
    .toSorted((one, other) => rankOf(other) - rankOf(one))
    .flatMap((instruction) =>
      [undefined, ...spec.prefixes.values()].map((prefix) => ({ instruction, prefix })),
    );
  const reaches = (target: Target): boolean =>
    codeReachedBy(spec, target).some(({ span }) => sources.includes(span.source));
  let tried = 0;
  for (const target of targets) {
    if (!attempt([], () => reaches(target))) continue;
    const example = attempt([], () => sampled(files, target));
    if (example) return [example];
    if (++tried === MOST_REACHING) break;
  }
  return [];
}

function definesCode({ spec, sources }: Files): boolean {
  return [...spec.functions.values()].some(({ body }) => hasCodeIn(sources, body));
}

function definedIn({ spec, sources }: Files): Instruction[] {
  return [...spec.instructions.values()].filter(({ body }) => hasCodeIn(sources, body));
}

/** A random case that runs some of the files' code, or fails in it. */
function sampled({ spec, sources }: Files, target: Target): Sampled | undefined {
  const sampler = new Sampler(new Values(spec, 1), target);
  const [random, watch] = [new Random(target.instruction.name), new Watch()];
  let found: Sampled | undefined;
  for (let tries = 0; tries < TRIES[target.prefix ? "prefixed" : "plain"]; tries++) {
    const decoded = sampler.form(random);
    if (!decoded) break;
    let [isReached, passed] = [false, 0];
    const observer: Observer = {
      statement(span, ...rest) {
        isReached ||= sources.includes(span.source);
        if (!isReached && ++passed > MOST_PASSED) fail("limit", "the case goes another way");
        watch.observer.statement?.(span, ...rest);
      },
    };
    const { start, filler } = sampler.draft(decoded, random);
    const { trap, error, registers, memory } = runCase(spec, start, { filler, observer });
    if (!isReached && !sources.some((source) => source === error?.span?.source)) continue;
    const changed = [...registers].filter(
      ([slot, { value }]) => value !== start.registers.get(slot),
    );
    const title = formatInstruction(spec, decoded);
    // One of the registers that changed is the address of the next instruction.
    const isGood = !trap && !error && changed.length + memory.size > 1;
    found = { title, program: `${title}\n`, state: stateText(machineOf(spec, start)), isGood };
    if (isGood || error?.code === "endless-loop") break;
  }
  return found;
}
