// Lines such as `Register: GFPOLY, 32 bits, SPR 720`, and headings such as "`GFPOLY` SPR".
import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { parseNumber } from "../../text/numbers.js";
import { placeOf, spanOfLine, type Span } from "../../text/source.js";
import { MAX_XLEN, type Draft, type Spec, type Takeover } from "../model.js";
import { CIA, isState, slotCount, stateKeys } from "../registers.js";
import { holdersOf, type Page } from "./markdown.js";
import { splitContainers } from "./prose.js";
import { codeStandingFor } from "./stand-in.js";

export interface DeclaredRegister {
  readonly name: string;
  readonly span: Span;
  readonly width: number | undefined;
  /** The function, such as SPR, through which a number reaches it. */
  readonly space: string | undefined;
  readonly number: bigint | undefined;
}

const LABEL = /^register:/i;
const FILLERS = /\b(is|an?|the|new|number|register)\b|[,:;.()=`*#]/gi;

/** The functions that take a number and can be assigned, as `SPR(n)` can. */
export function spacesOf({ functions }: Spec): string[] {
  return [...functions.values()]
    .filter(({ name, parameters }) => parameters?.length === 1 && functions.has(`set_${name}`))
    .map(({ name }) => name);
}

function declaredRegistersOf(spec: Spec, page: Page): DeclaredRegister[] {
  const spaces = spacesOf(spec);
  return page.lines.flatMap((line, at) => {
    const text = splitContainers(line.text)[1].replaceAll("*", "");
    const isLabelled = LABEL.test(text);
    const space = spaces.find((each) => text.includes(each));
    if (holdersOf(page)[at] || text.length > 200 || !(isLabelled || space)) return [];
    const span = spanOfLine(page.source, line);
    let rest = text.replace(/ -+ .*/, "").replace(FILLERS, " ");
    const take = (pattern: RegExp): string | undefined => {
      const found = pattern.exec(rest);
      rest = rest.replace(pattern, " ");
      return found?.[1];
    };
    const width = take(/\b(\d+)[ -]bits?\b/);
    const digits = space && take(new RegExp(String.raw`\b${space}\b(?: +(\d\w*))?`));
    const name = rest.trim();
    const isMarked = isLabelled || digits || (text.startsWith("#") && text.includes(`\`${name}\``));
    if (!isMarked || !/^[A-Z][A-Z\d_]+$/.test(name)) return [];
    const number = digits ? parseNumber(digits)?.value : undefined;
    if (digits && number === undefined) return [];
    return { name, span, width: width === undefined ? undefined : Number(width), space, number };
  });
}

export function addRegisters(draft: Draft, page: Page, messages: Diagnostic[]): void {
  for (const declared of declaredRegistersOf(draft, page)) {
    attempt(messages, () => {
      const { name, span, space, number } = declared;
      const isNew = !isState(draft, name);
      if (isNew) addRegister(draft, declared);
      else requireSame(draft, declared);
      if (space !== undefined && number !== undefined) addNumber(draft, declared, space, number);
      else if (!isNew) return;
      const what = number === undefined ? "a register" : `${space} ${number}`;
      const message = `${name} is ${what}, from ${placeOf(span)}`;
      messages.push({ severity: "note", code: "took-over", message, span });
    });
  }
}

function addRegister(draft: Draft, { name, span, width = MAX_XLEN }: DeclaredRegister): void {
  const key = name.toLowerCase();
  if (width < 1 || width > LIMITS.width)
    fail("invalid-spec", `a register has from 1 to ${LIMITS.width} bits`, span);
  // The copy keeps the draft, which is still growing, out of the memo of keys.
  if (draft.operands.has(name) || stateKeys({ ...draft }).has(key))
    fail("invalid-spec", `${name} already names an operand, or some other state`, span);
  const own = { name, span, width, key, slot: slotCount(draft), isComparedOnRequest: false };
  draft.registers.set(name, { ...CIA, ...own });
}

function requireSame({ registers }: Draft, { name, span, width }: DeclaredRegister): void {
  const known = registers.get(name);
  if (known?.count !== undefined) fail("invalid-spec", `${name} is a file of registers`, span);
  if (known && width !== undefined && width !== known.width)
    fail("invalid-spec", `${name} already has ${known.width} bits`, span);
}

/** The register takes over its number, in the function that reads and in the one that writes. */
function addNumber(
  { functions, registers }: Draft,
  { name, span }: DeclaredRegister,
  space: string,
  number: bigint,
): void {
  const width = registers.get(name)?.width ?? MAX_XLEN;
  const known = functions.get(`set_${space}`)?.parameters?.[1]?.name;
  const code = [
    [space, `return EXTZ(${name}, ${Math.max(width, MAX_XLEN)})`],
    [`set_${space}`, `${name} <- ${known}`],
  ] as const;
  for (const [key, text] of code) {
    const routine = functions.get(key);
    if (!routine) continue;
    const when = codeStandingFor(span, `${routine.parameters?.[0]?.name} = ${number}`);
    const takeover: Takeover = {
      link: {
        span,
        page: "",
        after: "",
        row: undefined,

        when,
        bindings: [],
        finish: undefined,
      },
      block: codeStandingFor(span, text),
    };
    const { body } = routine;
    functions.set(key, { ...routine, body: { ...body, takeovers: [takeover, ...body.takeovers] } });
  }
}
