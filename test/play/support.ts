import { join } from "node:path";
import { siteFor } from "../../src/node/playground.js";
import { Session } from "../../src/play/session.js";
import { ROOT } from "../support.js";

export const site = siteFor(join(ROOT, "examples/draft.md"), { bundled: true });
export const session = new Session(site);

/** The example page, with one piece of its text replaced. */
export function draft(from = "", to = "") {
  const { text } = site.page;
  if (!text.includes(from)) throw new Error(`the page has no ${from}`);
  return { name: "draft.md", text: text.replace(from, to), original: text };
}

export const run = (program, state = "", file = draft()) =>
  session.update({ files: [file], program, state }, Infinity);

export const step = (unit, by = 1, isDeep = false) =>
  session.move({ kind: "step", unit, by, isDeep });

export const byName = (values) => Object.fromEntries(values.map(({ name, text }) => [name, text]));
