import { fail } from "../../text/diagnostic.js";
import { suggest } from "../../text/suggest.js";
import type { Device, Draft, Region } from "../model.js";
import { entriesOf, numberIn } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { SpecData } from "./schema.js";

/** Adds a file's board over any beneath. The functions that it names must be defined by now. */
export function addBoard(draft: Draft, document: YamlDocument, { board }: SpecData): void {
  if (!board) return;
  const spanOf = (...path: Path) => document.span("board", ...path);
  const top = 1n << BigInt(draft.widths.xlen);
  const addressAt = (text: string, ...path: Path): bigint => {
    const value = numberIn(text);
    if (value < 0n || value >= top)
      fail("invalid-spec", `an address has ${draft.widths.xlen} bits`, spanOf(...path));
    return value;
  };
  const regionAt = (entry: { at: string; size: string }, ...path: Path): Region => {
    const [at, size] = [addressAt(entry.at, ...path, "at"), numberIn(entry.size)];
    if (size < 1n || at + size > top)
      fail("invalid-spec", "this is empty, or runs past the last address", spanOf(...path, "size"));
    return { at, size };
  };
  const deviceAt = (name: string, entry: NonNullable<typeof board.devices>[string]): Device => {
    for (const key of ["load", "store"] as const) {
      const named = entry[key];
      if (named === undefined || draft.functions.has(named)) continue;
      const hint = suggest(named, draft.functions.keys());
      fail("invalid-spec", `${named} is not a function`, spanOf("devices", name, key), hint);
    }
    const span = document.keySpan("board", "devices", name);
    return { ...regionAt(entry, "devices", name), span, load: entry.load, store: entry.store };
  };
  const beneath = draft.board;
  const memory =
    board.memory?.map((entry, at) => regionAt(entry, "memory", at)) ??
    beneath?.memory ??
    fail("invalid-spec", "a board needs its memory, or another that it extends", spanOf());
  const devices = new Map([
    ...(beneath?.devices ?? []),
    ...entriesOf(board.devices).map(([name, entry]) => [name, deviceAt(name, entry)] as const),
  ]);
  const console = board.console
    ? {
        at: addressAt(board.console.at, "console", "at"),
        when: document.optionalSnippet(board.console.when, "board", "console", "when"),
      }
    : beneath?.console;
  const exit = board.exit ? { at: addressAt(board.exit.at, "exit", "at") } : beneath?.exit;
  const ports = Object.entries({ console, exit }).flatMap(([name, port]) =>
    port ? [[name, { at: port.at, size: 1n, span: spanOf(name) }] as const] : [],
  );
  for (const [name, { at, size, span }] of [...devices, ...ports]) {
    if (memory.some((region) => at < region.at + region.size && region.at < at + size))
      fail("invalid-spec", `${name} lies in the board's memory`, span, "leave a gap for it there");
  }
  draft.board = {
    memory,
    devices,
    console,
    exit,
    load: board.load ? addressAt(board.load, "load") : (beneath?.load ?? memory[0]?.at ?? 0n),
    start: board.start ? addressAt(board.start, "start") : board.load ? undefined : beneath?.start,
    state: new Map([
      ...(beneath?.state ?? []),
      ...entriesOf(board.state).map(
        ([key, text]) => [key, { text, span: document.keySpan("board", "state", key) }] as const,
      ),
    ]),
  };
}
