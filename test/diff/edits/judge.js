// Puts edits to `diff`, and holds each `equivalent` to what running both sides shows.
import { writeFileSync } from "node:fs";
import { definitionsIn } from "./make.js";
import { differenceIn, probesFor, sideAt } from "./probes.js";

const MIXTURES = 16;

/**
 * Whether a report tells its reader that a form is unchanged. A prefixed form is listed only if it
 * fares otherwise than the plain one, and nothing is listed that a change does not reach.
 */
function isClaimed({ name, prefix }, results, only) {
  const own = results.find((result) => result.name === name);
  if (own) return own.verdict === "equivalent";
  const isAsked = only === undefined || only === name || prefix + only === name;
  return isAsked && results.every(({ verdict }) => verdict === "equivalent");
}

/**
 * A function that judges one edit, with `--only` if that is given. It uses only what the `product`
 * makes public: `msb0`, `loadIsa`, and the specs under its `root`. `at` gives a scratch path.
 */
export function judgeOf(product, random, at, options = []) {
  const [{ qualifiers }] = Object.values(definitionsIn(product.root, "svp64").prefixes);
  return async ({ texts, forms, section }, only) => {
    const paths = [at("old.yaml"), at("new.yaml")];
    paths.forEach((path, side) => writeFileSync(path, texts[side]));
    const narrowed = only === undefined ? [] : ["--only", only];
    const { status, out, err } = await product.msb0(
      "diff",
      ...paths,
      ...narrowed,
      ...options,
      "--json",
    );
    const { results } = status > 1 ? {} : JSON.parse(out);
    if (!results) return { claimed: [], ran: 0, refusal: err || out };
    const claimed = forms.filter((form) => isClaimed(form, results, only));
    const verdicts = [...new Set(results.map(({ verdict }) => verdict))];
    const judged = { verdicts, claimed: claimed.map(({ name }) => name) };
    if (claimed.length === 0) return { ...judged, ran: 0 };
    const sides = await Promise.all(paths.map((path) => sideAt(product, path)));
    const choice = { qualifiers, mixtures: MIXTURES, hasEveryValue: section === "prefixes" };
    const probes = claimed.flatMap((form) => probesFor(random, sides[0].isa, form, choice));
    return { ...judged, ...(await differenceIn(sides, probes)) };
  };
}

/** What to give `--only` for an edit: one of its forms, or nothing. No alias can be named with a prefix. */
export function onlyFor(random, { kind, forms }) {
  const names = forms.map(({ name }) => name).slice(0, kind === "alias" ? 1 : undefined);
  // Without it, an edit to the prefix is proved for every instruction, which is slow.
  return random.below(forms.length === 1 ? 8 : 3) === 0 ? undefined : random.pick(names);
}
