// The list of kept versions, from which any can be opened again.
import { PROGRAM, STATE, type Work } from "../src/play/work.js";
import { byId, fill, make, type Child } from "./dom.js";
import type { Drafts } from "./drafts.js";
import type { Snapshot, Version } from "./versions.js";

type Open = (version: Snapshot & Pick<Version, "draft">) => void;

function textsOf({ files, program, state, revision = "the default" }: Work): Map<string, string> {
  const named = files.map(({ name, text }) => [name, text] as const);
  return new Map([...named, [PROGRAM, program], [STATE, state], ["revision", revision]]);
}

/** For each text that differs from the version before, its first new line. */
function changesIn(work: Work, earlier: Work): Child {
  const before = textsOf(earlier);
  return [...textsOf(work)].map(([name, text]) => {
    const original = work.files.find((file) => file.name === name)?.original;
    const old = before.get(name) ?? original ?? "";
    if (text === old) return undefined;
    const known = new Set(old.split("\n"));
    const line = text.split("\n").find((each) => each.trim() && !known.has(each));
    const change =
      text === original
        ? "no edits"
        : line
          ? make("code", {}, line.trim())
          : "lines moved or removed";
    return make("p", {}, make("span", { class: "aside" }, `${name}: `), change);
  });
}

export async function showHistory(drafts: Drafts, open: Open): Promise<void> {
  const dialog = byId("versions", HTMLDialogElement);
  const versions = await drafts.versions.list();
  const { fresh, own } = drafts;
  const entry = (version: Parameters<Open>[0], title: string, details: Child): HTMLElement => {
    const onClick = (): void => {
      dialog.close();
      open(version);
    };
    const name = version.work.files[0]?.name;
    const heading = make(
      "p",
      {},
      make("b", {}, title),
      version.draft !== own && make("span", { class: "aside" }, ` · ${name}, a separate draft`),
    );
    return make("li", {}, make("div", {}, heading, details), make("button", { onClick }, "Open"));
  };
  const entries = versions.map((version, at) => {
    const { draft, work, time } = version;
    const earlier = versions.find((each, index) => index > at && each.draft === draft)?.work;
    const title = new Date(time).toLocaleString(undefined, {
      dateStyle: "medium",
      timeStyle: "medium",
    });
    return entry(version, title, changesIn(work, earlier ?? { ...fresh.work, files: [] }));
  });
  fill(
    dialog,
    make(
      "h2",
      {},
      "History",
      make("span", { class: "aside" }, "Opening a version loses none of the others."),
      make("button", { class: "close", label: "Close", onClick: () => dialog.close() }, "✕"),
    ),
    make("ul", {}, entries, entry({ ...fresh, draft: own }, "Before any edit", undefined)),
  );
  dialog.showModal();
}
