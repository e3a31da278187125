// What a macro's call gives to each parameter, and how that is put into its body.
import { headOf, NAME, rewrite, spanOf, type Head, type Located } from "../syntax/assembly-text.js";
import {
  ArgumentReader,
  tidied,
  type Evaluate,
  type Parameter,
} from "../syntax/macro-arguments.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { count } from "../text/numbers.js";
import { suggest } from "../text/suggest.js";

export interface Macro {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly body: readonly Located[];
}

/** The text for each parameter, by name, and under `@` the count of calls so far. */
type Bindings = ReadonlyMap<string, string>;

/** `\name`, `\@`, `&name&`, and `\(text)`, which stands for its text. A `'` may end a name. */
const REFERENCE = new RegExp(
  String.raw`\\(?:(${NAME})'?|(@))|&(${NAME})&?|\\\(([^)]*)\)|\\&`,
  "gu",
);
/** Under `.altmacro` a bare name is a reference too, and `&` may end any name. */
const ALTERNATE_REFERENCE = new RegExp(
  String.raw`\\(?:(${NAME})&?'?|(@))|&(${NAME})&?|\\\(([^)]*)\)|\\&|(${NAME})&?'?`,
  "gu",
);

export function bind(
  { name, parameters }: Macro,
  { operation, rest }: Head,
  alternate?: Evaluate,
): Bindings {
  const reader = new ArgumentReader(rest, alternate);
  const names = parameters.map((parameter) => parameter.name);
  const given = new Map<string, string>();
  for (let position = 0, hasKeyword = false; !reader.isAtEnd; position++) {
    const keyword = reader.keyword();
    if (keyword) {
      const { text, span } = keyword;
      if (!names.includes(text))
        fail("wrong-operand", `${name} has no parameter ${text}`, span, suggest(text, names));
      if (given.get(text)) fail("wrong-operand", `${text} is given twice`, span);
      given.set(text, reader.argument());
      hasKeyword = true;
      continue;
    }
    if (hasKeyword)
      fail("wrong-operand", "an argument after a named one needs a name too", reader.span);
    const parameter =
      parameters[position] ??
      fail(
        "wrong-operand",
        `${name} takes ${count(names.length, "argument")}, and this is one more`,
        reader.span,
        "a blank between two words parts them, as a comma does; quotes hold them together",
      );
    given.set(parameter.name, parameter.qualifier === "vararg" ? reader.rest() : reader.argument());
  }
  return new Map(
    parameters.map(({ name: key, fallback, qualifier }) => {
      if (qualifier === "req" && !given.get(key))
        fail("wrong-operand", `${name} needs a value for ${key}`, spanOf(operation));
      return [key, given.get(key) || fallback];
    }),
  );
}

/** The parameter of `.irp` or `.irpc`, and the text that it has on each pass. */
export function passesOf(
  { name, rest }: Head,
  alternate?: Evaluate,
): { parameter: string; values: string[] } {
  const reader = new ArgumentReader(rest, alternate);
  const { text: parameter } = reader.name("a parameter");
  if (reader.isAtEnd) return { parameter, values: [""] };
  if (name === ".irpc") {
    const characters = reader.rest().replace(/"([^"]*)"|\s/g, "$1");
    return { parameter, values: Array.from(characters) };
  }
  const values = [];
  while (!reader.isAtEnd) values.push(reader.argument());
  return { parameter, values };
}

/** The names that a statement makes unique to each call, if it is `LOCAL`. */
export function localsIn(statement: Located): string[] | undefined {
  const { name, rest } = headOf(statement);
  if (name !== "local") return undefined;
  const [reader, names] = [new ArgumentReader(rest), new Array<string>()];
  while (!reader.isAtEnd) names.push(reader.name("a label").text);
  return names;
}

/** A statement of a body, as GNU as keeps it. */
export function stored(statement: Located): Located {
  const { operation } = headOf(statement);
  const blank = operation.text.search(/\s|$/);
  return tidied(statement, statement.text.length - operation.text.length + blank + 1);
}

export function substitute(statement: Located, bindings: Bindings, isAlternate: boolean): Located {
  let { length } = statement.text;
  const pattern = isAlternate ? ALTERNATE_REFERENCE : REFERENCE;
  return rewrite(statement, pattern, ([all, name, counter, joined, literal, bare]) => {
    const unbound = name === undefined ? (bare ?? all) : `\\${name}`;
    const text = literal ?? bindings.get(name ?? counter ?? joined ?? bare ?? "") ?? unbound;
    length += text.length - all.length;
    if (text !== all && length > LIMITS.lineLength)
      fail(
        "limit",
        `this line expands to more than ${LIMITS.lineLength} characters`,
        spanOf(statement),
      );
    return text;
  });
}
