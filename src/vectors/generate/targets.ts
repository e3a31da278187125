import { prefixNamedIn } from "../../asm/prefixed.js";
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import { codeReachedBy, type Target } from "../../search/reach.js";
import { spellingsOf, type Spelling } from "../../spec/instructions.js";
import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import { attempt, fail, throwIfAny } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { suggest } from "../../text/suggest.js";

export interface NamedTarget extends Target {
  /** Its vectors are called this, with `#` and a number. */
  readonly name: string;
}

export function blockSize({ prefix }: Target): number {
  return prefix ? 512 : 4096;
}

/** An instruction's name stands for all its spellings, another spelling for itself, and an alias for what it expands to. */
export function targetsNamed(spec: Spec, mnemonics: readonly string[]): NamedTarget[] {
  const targets = mnemonics.map((mnemonic): NamedTarget => {
    const prefix = prefixNamedIn(spec, mnemonic);
    const { instruction, mnemonic: spelling } = spellingNamed(spec, mnemonic, prefix);
    const isWhole = spelling === instruction.syntax.mnemonics[0];
    const refusal = refusalOf(spec, instruction, prefix);
    if (refusal) fail("wrong-qualifier", `there is no ${mnemonic}: ${refusal}`);
    const name = `${prefix?.name ?? ""}${isWhole ? instruction.name : spelling.text}`;
    return { name, instruction, prefix, fixed: isWhole ? undefined : spelling.flags };
  });
  return [...new Map(targets.map((target) => [target.name, target])).values()];
}

function spellingNamed(spec: Spec, mnemonic: string, prefix: Prefix | undefined): Spelling {
  let key = mnemonic.slice(prefix?.name.length).toLowerCase();
  for (let depth = 0; depth < LIMITS.nesting; depth++) {
    throwIfAny(spec.broken.get(key) ?? []);
    const spelling = spellingsOf(spec).get(key);
    if (spelling) return spelling;
    key = spec.aliases.get(key)?.[0]?.target.toLowerCase() ?? key;
  }
  const hint = key.includes("/")
    ? "name it without qualifiers: its vectors try them all"
    : suggest(key, spellingsOf(spec).keys());
  return fail("unknown-mnemonic", `${mnemonic} is not an instruction`, undefined, hint);
}

function refusalOf(spec: Spec, instruction: Instruction, prefix?: Prefix): string | undefined {
  const { onlyUnder, name } = instruction;
  if (onlyUnder !== undefined && onlyUnder !== prefix?.name)
    return `it exists only as ${onlyUnder}${name}`;
  const profile = prefix && profileOf(spec, prefix, instruction);
  return profile instanceof Trap ? (profile.reason ?? profile.trap) : undefined;
}

/** Every instruction, by itself and under each prefix that it can take. */
export function allTargets(spec: Spec): NamedTarget[] {
  return [...spec.instructions.values()]
    .filter(({ name }) => !spec.broken.has(name))
    .flatMap((instruction) =>
      [undefined, ...spec.prefixes.values()]
        .filter((prefix) => attempt([], () => refusalOf(spec, instruction, prefix) === undefined))
        .map((prefix) => ({
          name: `${prefix?.name ?? ""}${instruction.name}`,
          instruction,
          prefix,
        })),
    );
}

/** The targets that run some code from these files. */
export function targetsUsing(spec: Spec, files: ReadonlySet<string>): NamedTarget[] {
  const uses = (target: Target): boolean =>
    codeReachedBy(spec, target).some(({ span }) => files.has(span.source.name));
  return allTargets(spec).filter(uses);
}
