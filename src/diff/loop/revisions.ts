// Compares prefixed instructions between two revisions. Those give the prefix's bits other meanings, so
// the same assembly is put to both, and each kind of difference is shown once.
import type { Prefix } from "../../spec/model.js";
import { both, complete, otherThan, SIDES, type Pair } from "../../text/pair.js";
import { count } from "../../text/numbers.js";
import type { Change } from "../../prove/changes.js";
import type { Comparison } from "../comparison.js";
import { evidenceIn, type Evidence } from "../evidence.js";
import { namesOf, type InstructionResult } from "../instructions.js";
import { differing, type Finding } from "../ladder.js";
import { listed } from "../result.js";
import { Search } from "../search.js";
import { Candidates } from "./candidates.js";
import type { LoopResults } from "./loops.js";

/** Samples for one instruction of each kind, and for one that is asked for. */
const SAMPLES = { kind: 25, asked: 400 };

export function compareRevisions(comparison: Comparison): LoopResults {
  const { specs, changes, settings } = comparison;
  const [results, findings] = [[] as InstructionResult[], new Map<Change, Finding>()];
  for (const name of specs.new.prefixes.keys()) {
    const prefixes = complete(both((side) => specs[side].prefixes.get(name)));
    if (!prefixes) continue;
    const candidates = new Candidates(comparison, specs, name, true);
    const names = [...specs.new.instructions.keys()].filter((each) =>
      specs.old.instructions.has(each),
    );
    const isAsked = (each: string): boolean =>
      comparison.isNamed(
        ...namesOf(both((side) => specs[side].instructions.get(each))).flatMap((text) => [
          text,
          name + text,
        ]),
      );
    const subjects = comparison.isNarrowed
      ? names.filter(isAsked).flatMap((each) => candidates.subjectFor(each) ?? [])
      : candidates.representatives(names);
    const told: Set<string>[] = [];
    comparison.expect(subjects.length);
    for (const subject of subjects) {
      comparison.begin(subject.name);
      const search = new Search(subject, settings.seed);
      const isNews = (text: string): boolean =>
        comparison.isNarrowed ||
        !told.some((known) => [...known].every((word) => qualifiersIn(text).has(word)));
      search.accepts = (point) => isNews(subject.textAt(point));
      search.sample(comparison.isNarrowed ? SAMPLES.asked : SAMPLES.kind);
      const evidence: Evidence[] = [];
      for (const each of evidenceIn(subject, search)) {
        const text = subject.textAt(each.point);
        if (isNews(text)) evidence.push(each);
        // One that needs no qualifier is about this instruction alone.
        if (qualifiersIn(text).size > 0) told.push(qualifiersIn(text));
      }
      const notes = [`no difference in ${count(search.finished, "sample")} of the same assembly`];
      const finding: Finding =
        evidence.length > 0
          ? differing(evidence)
          : { verdict: "unproven", method: "sampled", notes };
      if (evidence.length > 0 || comparison.isNarrowed)
        results.push(
          comparison.tell({
            name: subject.name,
            kind: "instruction",
            spans: both(() => undefined),
            behind: [],
            ...finding,
          }),
        );
    }
    for (const change of changes.behindPrefix(prefixes)) {
      const isPrefix = change.part === "prefixes";
      findings.set(
        change,
        isPrefix
          ? respelt(prefixes)
          : {
              verdict: "not-compared",
              notes: ["it is compared through the instructions that use it"],
            },
      );
    }
  }
  return { results, findings };
}

/** Each by its name alone, so that `/ff=eq` stands for `/ff=ne` too. A final dot counts as one. */
function qualifiersIn(text: string): Set<string> {
  const [mnemonic = ""] = text.split(" ");
  const [name = "", ...qualifiers] = mnemonic.split("/");
  return new Set([
    ...(name.endsWith(".") ? ["."] : []),
    ...qualifiers.map((word) => word.replace(/=.*|\d+$/, "")),
  ]);
}

function respelt(prefixes: Pair<Prefix>): Finding {
  const lone = both((side) =>
    [...prefixes[side].qualifiers]
      .filter(([key]) => !prefixes[otherThan(side)].qualifiers.has(key))
      .map(([, { text }]) => `/${text}`),
  );
  const notes = SIDES.flatMap((side) =>
    lone[side].length > 0
      ? `${side === "old" ? "no longer takes" : "now takes"} ${listed(lone[side], 40)}`
      : [],
  );
  return {
    verdict: notes.length > 0 ? "different" : "unproven",
    notes: [...notes, "its bits are not compared: each instruction is, by its assembly"],
  };
}
