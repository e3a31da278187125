// Keeps the user's own draft in step with the files on disk, and asks where both have changed.
import type { Source } from "../src/text/source.js";
import { announce } from "./banner.js";
import type { Files } from "./files.js";

/** Milliseconds between two looks at the page. */
const POLL = 2000;

/** `files` is undefined for a draft that is not the user's own, and so has no files on disk. */
export function followDisk(files: Files | undefined): void {
  const changed = (files?.files ?? []).flatMap((file) => {
    const saved = files?.savedText(file.name) ?? file.original;
    return saved === file.original ? [] : [{ ...file, saved }];
  });
  const conflicts = changed.filter(
    ({ text, original, saved }) => ![original, saved].includes(text),
  );
  for (const file of changed) if (!conflicts.includes(file)) files?.rebase(file.name, "follow");
  const [first] = conflicts;
  announce(
    "disk",
    first && {
      text: `${first.name} has changed on disk, and has edits here too. History keeps them either way.`,
      choices: {
        "Keep my edits": () => files?.rebase(first.name, "keep"),
        "Use the file on disk": () => files?.rebase(first.name, "replace"),
      },
    },
  );
}

/** Asks `msb0 play` for the page for as long as the tab is in sight. */
export function watchPage(home: string, onRead: (page: Source) => void): void {
  async function look(): Promise<void> {
    if (document.hidden) return;
    // The server may have been stopped, or the file be in the middle of being saved.
    const response = await fetch(`${home}.json`).catch(() => undefined);
    if (response?.ok) onRead((await response.json()) as Source);
  }
  setInterval(() => void look(), POLL);
}
