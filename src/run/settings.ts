import { ONE_PATH } from "../interp/known/one-path.js";
import { contextFor } from "../interp/known/context.js";
import { Frame } from "../interp/frame.js";
import { statePlace } from "../interp/names.js";
import { Constant } from "../interp/place.js";
import { integer } from "../interp/known/values.js";
import { asSized } from "../interp/widths.js";
import type { Machine } from "../machine/machine.js";
import { stateKeys } from "../spec/registers.js";
import { parseExpression } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import { snippetOf, snippetText, wholeFile, type Snippet } from "../text/source.js";
import { applyState, numberFrom } from "./state.js";

/** One `KEY=VALUE`, as `--set` takes it. */
export interface Setting {
  readonly key: string;
  readonly name: Snippet;
  readonly value: Snippet;
}

export function parseSetting(text: string, flag = "--set"): Setting {
  const source = { name: flag, text };
  const at = text.indexOf("=");
  if (at < 1 || at === text.length - 1)
    fail("usage", "a setting is written KEY=VALUE", { source, start: 0, end: text.length });
  const part = (start: number, end: number): Snippet =>
    snippetOf(source, [{ text: text.slice(start, end), start }]);
  return { key: text.slice(0, at).trim(), name: part(0, at), value: part(at + 1, text.length) };
}

/** A key by itself, as a setting of all its bits. */
export function allOnesIn(key: string, flag: string): Setting {
  const whole = (text: string): Snippet => wholeFile({ name: flag, text });
  return { key: key.trim(), name: whole(key), value: whole("-1") };
}

/** The address in a key that names memory. */
function addressIn(key: string): string | undefined {
  return /^mem[.[:]([^\]]+)\]?$/.exec(key)?.[1];
}

export function namesMemory({ key }: Setting): boolean {
  return key === "mem" || addressIn(key) !== undefined;
}

/**
 * Sets state by its key (`r3`, `mem[0x2000]`) or by its name in pseudocode (`CTR`, `XER.CA`).
 * False if the setting names no state.
 */
export function trySetting(machine: Machine, { key, name, value }: Setting): boolean {
  const text = snippetText(value);
  const address = addressIn(key);
  if (address !== undefined || stateKeys(machine.spec).has(key)) {
    applyState(
      machine,
      address === undefined ? { [key]: text } : { mem: { [address]: text } },
      () => value.span,
    );
    return true;
  }
  const context = contextFor(machine.spec, machine, new Map());
  const root = statePlace(context, /^\w*/.exec(key)?.[0] ?? "", name.span);
  if (!root || root instanceof Constant) return false;
  const place = new Frame(context, [], false).locate(parseExpression(name));
  place.write(
    integer(
      numberFrom(
        text,
        key,
        asSized(
          ONE_PATH,
          place.read(),
          { spec: machine.spec, xlen: machine.spec.widths.xlen },
          name.span,
        ).width,
        () => value.span,
      ),
    ),
  );
  return true;
}

export function applySetting(machine: Machine, setting: Setting): void {
  if (!trySetting(machine, setting))
    applyState(machine, { [setting.key]: snippetText(setting.value) }, () => setting.name.span);
}
