// Proves two prefixed steps the same for every length, mask, width, mode and place of resuming.
import { Diagrams } from "../../ir/diagrams.js";
import type { Term } from "../../ir/ir.js";
import { ONE, ZERO, termsBuilt, constant } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Start } from "../../specialise/start.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { ABSENT, type Held } from "../../specialise/symbolic/value.js";
import { both, SIDES, unionOf, type Pair } from "../../text/pair.js";
import type { Snippet } from "../../text/source.js";
import type { Changes } from "../changes.js";
import { anyOf, Claims, OWN, violationOf, type Claim } from "../claims.js";
import { conditionsOf } from "../conditions.js";
import type { Decider } from "../decide.js";
import { byKind, isUnfollowed, reasonFor, whenAny } from "../exits.js";
import { areAlike } from "../fingerprint.js";
import { FACTS } from "../groups.js";
import type { Group, PrefixedStep } from "../question.js";
import { modeInputs, readingOf, SPELLING, type Reading } from "../reading.js";
import { usesOf } from "../uses.js";
import { Discharger } from "./discharge.js";
import { entryPoints } from "./entries.js";
import { isBody, Plan, ROOT } from "./plan.js";
import { DOUBTED } from "./run.js";
import { Entangled, Walk } from "./walk.js";

const WALK = `${OWN}walk`;

export interface Induction {
  readonly group: Group;
  readonly changes: Changes;
  readonly start: Start;
  readonly decider: Decider;
  /** Only the inputs for which this holds are compared. */
  readonly isGiven: Term;
  readonly isOneSided?: boolean;
}

/**
 * A `suspicion` is of inputs that break a step of the proof. The state in which they do so may be
 * one that no run reaches, so it is no counterexample, and the proof goes on if it is asked to.
 */
export type Progress = Readonly<
  | { kind: "suspicion"; isBroken: Term }
  | { kind: "proved"; hasDoubts: boolean }
  | { kind: "open"; reason: string; isHard?: boolean }
>;

export async function* induct({
  group,
  changes,
  start,
  decider,
  isGiven,
  isOneSided,
}: Induction): AsyncGenerator<Progress, void, void> {
  const [{ unknowns }, [steps]] = [start, group];
  const refusal = refusalOf(steps, changes);
  if (refusal) return yield { kind: "open", reason: refusal };
  const diagrams = new Diagrams(modeInputs(group, unknowns));
  const modes: Modes = { diagrams, settings: diagrams.always };
  const read = withOneNumbering(both((side) => readingOf(group, side, start, modes)));
  const legality = conditionsOf(read, unknowns);
  const misread = await decider.refute(
    [...legality.outcomes, ...legality.results, { when: ONE, old: ZERO, new: legality.isOpen }].map(
      (claim) => within(isGiven, claim),
    ),
    unknowns,
  );
  if (misread !== "never") {
    yield {
      kind: "suspicion",
      isBroken: t.and(isGiven, anyOf([legality.isOpen, ...legality.outcomes.map(violationOf)])),
    };
    return yield {
      kind: "open",
      reason: legality.openings[0]
        ? reasonFor(legality.openings[0])
        : "the sides may not refuse the same prefixes",
    };
  }
  const isLegal = t.and(isGiven, t.not(whenAny(read.old.exits)));
  if (isLegal === ZERO) return yield { kind: "proved", hasDoubts: false };
  const [recent, differing] = [
    { ...read.new, fields: new Map(read.new.fields), cells: new Map(read.new.cells) },
    [] as string[],
  ];
  for (const [name, claims] of namedClaims(read, isLegal)) {
    const answer = claims.length === 0 ? "never" : await decider.refute(claims, unknowns);
    if (answer === "never") {
      const [field, cell] = [read.old.fields.get(name), read.old.cells.get(name)];
      if (field) recent.fields.set(name, field);
      if (cell) recent.cells.set(name, cell);
      if (name === ROOT) recent.choice = read.old.choice;
    } else if (name !== SPELLING) differing.push(name);
    else {
      yield { kind: "suspicion", isBroken: anyOf(claims.map(violationOf)) };
      return yield { kind: "open", reason: "the sides may be written or encoded differently" };
    }
  }
  const readings = { old: read.old, new: recent };
  const plan = new Plan(readings, group, changes, differing, isOneSided);
  if (plan.isEmpty) return yield { kind: "proved", hasDoubts: false };
  if (plan.isInquisitive)
    return yield {
      kind: "open",
      reason: "the prefix's code asks how a sum was made, or why an element trapped",
    };

  const built = termsBuilt();
  const walk = new Walk(readings, plan, modes, group);
  const discharger = new Discharger(decider, unknowns, diagrams);
  const choices = diagrams.valuesOf(
    read.old.choice,
    diagrams.both(diagrams.always, diagrams.of(isLegal)),
  );
  let entries = entryPoints(
    read.old,
    plan,
    read.old.code.filter((_, at) => choices?.has(BigInt(at)) !== false),
  );
  for (;;) {
    let top;
    try {
      const leading = read.old.code.flatMap((code, at) =>
        plan.isBehind(code) ? t.equal(read.old.choice, constant(at)) : [],
      );
      top = walk.from(t.and(isLegal, anyOf(leading)), entries);
    } catch (thrown) {
      if (!(thrown instanceof Entangled)) throw thrown;
      plan.open(thrown.message);
      entries = undefined;
      continue;
    }
    if (walk.isSpent) return yield { kind: "open", reason: "it has too many paths" };
    const unfollowed = byKind(top.explorer.exits).filter(isUnfollowed);
    const own = new Map([
      [WALK, unfollowed.map(({ when }) => ({ when: ONE, old: ZERO, new: when }))],
    ]);
    const failed: string[] = [];
    for await (const { about, isBroken, isHard } of discharger.failuresIn(top, own)) {
      if (about === WALK && !entries)
        return yield { kind: "open", reason: reasonFor(unfollowed[0]) };
      // In its callers the question would only be larger, unless the body ignores what differs.
      // Unrolling may still settle a loop, though not a body.
      const mayVanish = group.length === 1 && !plan.uses(about, "element");
      if (isHard && (isBody(about) || (walk.isSharp && !mayVanish)))
        return yield { kind: "open", reason: decider.limit, isHard: isBody(about) };
      if (isBroken) yield { kind: "suspicion", isBroken };
      failed.push(about);
    }
    if (failed.length === 0)
      return yield { kind: "proved", hasDoubts: top.layer.snapshot().registers.has(DOUBTED.slot) };
    if (termsBuilt() - built > decider.mostTerms)
      return yield { kind: "open", reason: "it has too many paths" };
    if (decider.isSpent) return yield { kind: "open", reason: decider.limit };
    if (entries) {
      entries = undefined;
      continue;
    }
    if (failed.some((name) => !isBody(name)) && walk.sharpen()) continue;
    walk.runBody();
    if (!failed.map((name) => plan.escalate(name, walk.hasCutLoopIn(name))).includes(true))
      return yield {
        kind: "open",
        reason: failed.some(isBody)
          ? "the bodies may differ in an element"
          : "the loops do not go in step",
      };
  }
}

const within = (condition: Term, claim: Claim): Claim => ({
  ...claim,
  when: t.and(condition, claim.when),
});

/** Two tables may run the same pieces of code from rows in another order. */
function withOneNumbering(readings: Pair<Reading>): Pair<Reading> {
  const { old, new: recent } = readings;
  const placeIn = ({ code }: Reading, piece: Snippet): number =>
    code.findIndex((each) => areAlike(each, piece));
  const isShared = (piece: Snippet): boolean =>
    placeIn(old, piece) >= 0 && placeIn(recent, piece) >= 0;
  if (areAlike(old.code, recent.code) || ![...old.code, ...recent.code].every(isShared))
    return readings;
  return both((side) => {
    const reading = readings[side];
    const choice = reading.code.reduce(
      (others, piece, at) =>
        t.select(t.equal(reading.choice, constant(at)), constant(placeIn(old, piece)), others),
      ZERO,
    );
    return { ...reading, code: old.code, choice };
  });
}

/** The walk keeps one state, in which both sides must find the same registers. */
function refusalOf(steps: Pair<PrefixedStep>, changes: Changes): string | undefined {
  if (changes.hasNewModes) return "the sides select their modes differently";
  const resized = changes.shared.find(({ part, name }) => {
    const { old, new: recent } = both((side) => steps[side].spec.registers.get(name));
    return (
      part === "registers" &&
      old &&
      recent &&
      (old.width !== recent.width || old.count !== recent.count)
    );
  });
  return resized && `${resized.name} has another size on each side`;
}

/** For each name that the prefix's code may read, the claims that it is the same on both sides. */
function namedClaims(readings: Pair<Reading>, when: Term): Map<string, Claim[]> {
  const { words, code } = usesOf(
    SIDES.map((side) => readings[side].spec),
    [...readings.old.code, ...readings.new.code],
  );
  const claimsFor = (add: (claims: Claims) => void): Claim[] => {
    const claims = new Claims(readings.old.state.ground.unknowns, { asked: new Set() });
    add(claims);
    return claims.all;
  };
  const names = unionOf(
    both((side) => [...readings[side].fields.keys(), ...readings[side].cells.keys()]),
  );
  // Code that only ever takes a member of the facts cannot tell that another member differs.
  const isTakenApart = !new RegExp(String.raw`\b${FACTS}\b(?!\.)`).test(
    code.replace(/"[^"\n]*"|'[^'\n]*'/g, ""),
  );
  const facts = both((side) => {
    const record = readings[side].fields.get(FACTS);
    return isTakenApart && record?.kind === "table" ? record.members : new Map<string, Held>();
  });
  const members = unionOf(both((side) => facts[side].keys())).map((name): [string, Claim[]] => [
    `${FACTS}.${name}`,
    claimsFor((claims) =>
      claims.held(
        when,
        both((side) => facts[side].get(name) ?? ABSENT),
      ),
    ),
  ]);
  const named = names
    .filter(
      (name) =>
        name === SPELLING ||
        (name === FACTS ? !isTakenApart : words.has(name) || words.has(`_${name}`)),
    )
    .map((name): [string, Claim[]] => [
      name,
      claimsFor((claims) => {
        claims.held(
          when,
          both((side) => readings[side].fields.get(name) ?? ABSENT),
        );
        claims.held(
          when,
          both((side) => readings[side].cells.get(name)?.contents ?? ABSENT),
        );
      }),
    ]);
  return new Map([
    ...named,
    ...members,
    [
      ROOT,
      claimsFor((claims) =>
        claims.equal(
          when,
          both((side) => readings[side].choice),
        ),
      ),
    ],
  ]);
}
