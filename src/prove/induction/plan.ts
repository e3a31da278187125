// Where two sides are compared. A function that differs is compared by itself, wherever it is called,
// and its callers then need no comparing. Only if that fails is it opened into them.
import type { Spec } from "../../spec/model.js";
import { snippetsOf } from "../../spec/bodies.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { allStatements } from "../../syntax/walk.js";
import { both, SIDES, type Pair } from "../../text/pair.js";
import { type Span, type Snippet } from "../../text/source.js";
import type { Changes } from "../changes.js";
import { OWN } from "../claims.js";
import { areAlike } from "../fingerprint.js";
import { FACTS } from "../groups.js";
import type { Group } from "../question.js";
import type { Reading } from "../reading.js";
import { usesOf, type Uses } from "../uses.js";
import { ownBranches } from "./branches.js";

/** Stands among the names of functions for the prefix's own code. */
export const ROOT = `${OWN}root`;
/** And this for the body of an instruction, by its place in its group. */
export const bodyOf = (member: number): string => `${OWN}body ${member}`;
export const isBody = (name: string): boolean => name.startsWith(`${OWN}body`);
/** And this for one element, with whichever body. */
export const ELEMENT = `${OWN}element`;

/**
 * - `shared`: the sides run the same text.
 * - `in step`: they are compared, with their loops and their calls going side by side.
 * - `run out`: they are compared, with their loops unrolled, or a body on its real sources.
 * - `opened`: it is run as part of each caller.
 */
export type Treatment = "shared" | "in step" | "run out" | "opened";

export class Plan {
  readonly isOwnBranch: (span: Span) => boolean;
  /** Whether a body, or the whole step, may give anything for a bit that the old side leaves undefined. */
  readonly isOneSided: boolean;
  readonly #specs: Pair<Spec>;
  readonly #roots: readonly object[];
  readonly #given: readonly string[];
  readonly #treatments = new Map<string, Treatment>();
  readonly #uses = new Map<string, Uses>();
  readonly #reached = new Map<string, string[]>();
  readonly #loops = new Map<string, boolean>();

  /** `differing` are the names that the prefix gives other values on each side. */
  constructor(
    readings: Pair<Reading>,
    group: Group,
    changes: Changes,
    differing: readonly string[],
    isOneSided = false,
  ) {
    const specs = both((side) => readings[side].spec);
    this.#specs = specs;
    this.isOneSided = isOneSided;
    this.#given = [
      "element",
      "checkpoint",
      FACTS,
      "profile",
      "sources",
      "results",
      readings.old.prefix.record,
    ];
    this.#roots = [...readings.old.code, ...readings.new.code];
    const changed = changes.shared
      .filter(({ part }) => part === "functions")
      .map(({ name }) => name);
    this.isOwnBranch = ownBranches(readings, changed);
    const words = [
      ...differing,
      ...changes.shared
        .filter(
          ({ part }) =>
            ![
              "functions",
              "effects",
              "operands",
              "traits",
              "prefixes",
              "vectorForms",
              "inputs",
            ].includes(part),
        )
        .map(({ name }) => name),
    ];
    // An input is a bare name, and a member may be called the same.
    const inputs = changes.shared.flatMap(({ part, name }) => (part === "inputs" ? name : []));
    for (const name of [ROOT, ...this.#reachedBy(ROOT)]) {
      const { words: direct, code } = this.#usesOf(name, true);
      const bare = new Set(inputs.length > 0 ? code.match(/"[^"\n]*"|'[^'\n]*'|\.?\w+/g) : []);
      const isChanged =
        name === ROOT
          ? !areAlike(readings.old.code, readings.new.code) || differing.includes(ROOT)
          : changed.includes(name);
      if (
        isChanged ||
        inputs.some((input) => bare.has(input)) ||
        words.some((path) =>
          path.split(".").every((word) => direct.has(word) || direct.has(`_${word}`)),
        )
      )
        this.#treatments.set(name, "in step");
    }
    for (const name of [...this.#treatments.keys()])
      if (name !== ROOT && !this.isInBoth(name)) this.open(name);
    for (const [member, { old, new: recent }] of group.entries()) {
      if (
        !areAlike(old.instruction, recent.instruction) ||
        changes.behind(old.instruction, recent.instruction).length > 0
      )
        this.#treatments.set(bodyOf(member), "in step");
    }
  }

  get isEmpty(): boolean {
    return this.#treatments.size === 0;
  }

  /** The functions and bodies that are compared by themselves. */
  get compared(): string[] {
    return [...this.#treatments].flatMap(([name, treatment]) =>
      treatment === "opened" ? [] : name,
    );
  }

  treatmentOf(name: string): Treatment {
    return this.#treatments.get(name) ?? "shared";
  }

  isInBoth(name: string): boolean {
    return SIDES.every((side) => this.#specs[side].functions.has(name));
  }

  /** Whether a function may run anything that the sides do not share. */
  leadsToChange(name: string): boolean {
    const hasBody =
      (name === ELEMENT || isBody(name) || this.uses(name, "element")) &&
      [...this.#treatments.keys()].some(isBody);
    return (
      hasBody || [...this.#treatments.keys()].some((each) => each === name || this.uses(name, each))
    );
  }

  /** The same for one piece of the prefix's own code. */
  isBehind(code: Snippet): boolean {
    const { calls } = usesOf([this.#specs.old, this.#specs.new], [code]);
    return [...this.#treatments.keys()].some(
      (name) => name === ROOT || calls.has(isBody(name) ? "element" : name),
    );
  }

  /** Whether a function, or any that it calls, uses a name. */
  uses(name: string, word: string): boolean {
    return this.#usesOf(name).calls.has(word);
  }

  /** Whether the prefix's code looks at something that a walk does not keep: how a sum was made, or why an element trapped. */
  get isInquisitive(): boolean {
    const code = this.#usesOf(ROOT).code.replace(/\btrap\([\w.]+, [\w.]+\.reason\)/g, "");
    return this.uses(ROOT, "terms") || /[.'"]reason\b/.test(code);
  }

  /** Whether it knows nothing of the prefix, and leads to no change. Its arguments are then best passed on exactly. */
  isLibrary(name: string): boolean {
    return (
      this.isInBoth(name) &&
      !this.leadsToChange(name) &&
      !this.#given.some((word) => this.uses(name, word))
    );
  }

  /** Whether it may run a loop or an element, which is dear enough to do only once. */
  isDear(name: string): boolean {
    let isDear = this.#loops.get(name);
    isDear ??=
      this.uses(name, "element") ||
      [name, ...this.#reachedBy(name)].some((each) => this.#hasLoop(each));
    this.#loops.set(name, isDear);
    return isDear;
  }

  /** Moves a function that was not proved the same on to the next treatment, if there is one. */
  escalate(name: string, hasCutLoop: boolean): boolean {
    const treatment = this.treatmentOf(name);
    const mayRunOut = isBody(name) || (hasCutLoop && !this.uses(name, "element"));
    // A page's loop that is not in step with the other side's is no more so in its callers.
    if (treatment === "run out" || !mayRunOut) {
      const counts = both((side) => this.#specs[side].functions.get(name)?.body.takeovers.length);
      if (counts.old !== counts.new && this.uses(name, "checkpoint")) return false;
    }
    if (treatment === "in step" && mayRunOut) this.#treatments.set(name, "run out");
    else if (name === ROOT || isBody(name)) return false;
    else this.open(name);
    return true;
  }

  open(name: string): void {
    this.#treatments.set(name, "opened");
    for (const caller of [ROOT, ...this.#reachedBy(ROOT)]) {
      if (this.#usesOf(caller, true).calls.has(name) && this.treatmentOf(caller) !== "opened")
        this.#treatments.set(caller, "in step");
    }
  }

  #hasLoop(name: string): boolean {
    return SIDES.flatMap((side) => snippetsOf(this.#specs[side].functions.get(name)?.body))
      .flatMap((code) => allStatements(parsePseudocode(code).statements))
      .some(({ kind }) => kind === "while" || kind === "counted" || kind === "each");
  }

  #reachedBy(name: string): string[] {
    let reached = this.#reached.get(name);
    reached ??= [...this.#usesOf(name).calls].filter((each) =>
      SIDES.some((side) => this.#specs[side].functions.has(each)),
    );
    this.#reached.set(name, reached);
    return reached;
  }

  #usesOf(name: string, isDirect = false): Uses {
    const specs = [this.#specs.old, this.#specs.new];
    const key = `${name} ${isDirect}`;
    const uses =
      this.#uses.get(key) ??
      usesOf(
        specs,
        name === ROOT ? this.#roots : specs.map(({ functions }) => functions.get(name)),
        isDirect,
      );
    this.#uses.set(key, uses);
    return uses;
  }
}
