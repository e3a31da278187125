import type { Parameter } from "../syntax/ast.js";
import type { Diagnostic } from "../text/diagnostic.js";
import type { Snippet, Span } from "../text/source.js";

/** The widest instruction word. */
export const MAX_WORD = 32;
/** The bits of the longest instruction. A mask of a shorter one has it in its high bits, so bit 0 stays put. */
export const LONGEST = 2 * MAX_WORD;
/** The widest address. */
export const MAX_XLEN = 64;

/** The sizes of a machine, in bits. */
export interface Widths {
  /** Of an address, and of `XLEN` outside an element. */
  readonly xlen: number;
  /** Of an instruction word. A prefix adds one word to an instruction. */
  readonly word: number;
  /** The assembler keeps an instruction of two words inside an aligned block of this size. */
  readonly block?: number;
}

/** MSB0 bit numbers, both inclusive. */
export interface BitRange {
  readonly first: number;
  readonly last: number;
}

/** One register, or a file of `count` of them. */
export interface Register {
  readonly name: string;
  readonly span: Span | undefined;
  readonly width: number;
  readonly count: number | undefined;
  /** Where its first register lies among all those of a machine. */
  readonly slot: number;
  /** Its name in a state. A file's registers add their numbers to it. */
  readonly key: string | undefined;
  /** State keys for parts of it. */
  readonly keys: ReadonlyMap<string, BitRange>;
  /** Named bits, by lower-case name. */
  readonly fields: ReadonlyMap<string, BitRange>;
  /** Whether its named bits read as plain numbers, as counts do. */
  readonly holdsNumbers: boolean;
  /** Whether a vector compares it only when it names it. */
  readonly isComparedOnRequest: boolean;
  /** A core cannot be asked for it, so generated vectors leave it out. */
  readonly isHidden?: boolean;
  /** Widths of the little-endian lanes that `file[n].name[i]` selects. */
  readonly lanes: ReadonlyMap<string, number>;
  /** `file[base + i].part` is register `base + i*stride + ` the part's position in `names`. */
  readonly parts: { readonly names: readonly string[]; readonly stride: Snippet } | undefined;
}

/** Another name for state, or for a value computed from it. */
export type View = Readonly<
  { span: Span } & (
    | { kind: "expression"; expression: Snippet; isStale: boolean }
    /** The first `count` registers of a file side by side, with bits numbered from `first`. */
    | { kind: "packed"; file: string; count: number; first: number }
  )
>;

/** A free name of the pages: how a value given for it is read, and what an instruction supplies. */
export interface Input {
  readonly width: number | undefined;
  /** The value is a list of its bits, the lowest first. */
  readonly isMask: boolean;
  readonly supplied: Snippet | undefined;
}

/** How an operand is written in assembly, and what its number means. */
export interface OperandKind {
  readonly width?: number;
  /** The register file that it selects from. */
  readonly file?: string;
  /** What the name stands for: a register's contents, a pair's, its number, or a bit's number. */
  readonly means?: "contents" | "pair" | "number" | "bit";
  /** `either` takes every number that has the field's bits, signed or not. */
  readonly sign?: "unsigned" | "signed" | "either";
  /** The written value is `field * scale + offset`. */
  readonly scale?: number;
  readonly offset?: number;
  /** Stands for `offset` under a prefix. */
  readonly prefixedOffset?: number;
  /** An address is written, and its distance is stored, unless the field named here is set. */
  readonly relativeUnless?: string;
  /** The number of a second result that code assigns though no field holds it. */
  readonly implicit?: Snippet;
  /** An instruction that has the operand named here puts that second result in it instead. */
  readonly implicitIn?: Snippet;
}

export interface SyntaxOperand {
  readonly name: string;
  /** Left out, it is 0. */
  readonly isOptional: boolean;
  /** Written in brackets after the operand before it: the `RA` of `D(RA)`. */
  readonly isBase: boolean;
  /** Written after a dot, as part of the number before it. */
  readonly isJoined: boolean;
  /** What an annotation such as `imm:6` says. */
  readonly annotation: OperandKind;
}

export interface Mnemonic {
  readonly text: string;
  /** The one-bit fields that the spelling sets, such as `Rc`. */
  readonly flags: ReadonlyMap<string, bigint>;
}

export interface Syntax {
  readonly span: Span;
  readonly mnemonics: readonly Mnemonic[];
  readonly operands: readonly SyntaxOperand[];
}

/** A field's pieces in the word, the most significant first. */
export type Pieces = readonly BitRange[];

export interface Encoding {
  readonly span: Span;
  readonly form: string | undefined;
  /** Whether it takes two words, whose bits are numbered as one. */
  readonly isLong: boolean;
  /** Words are this instruction if their bits under `mask` are `match`. Other bits are ignored. */
  readonly mask: bigint;
  readonly match: bigint;
  /** Where each field that code may read lies. */
  readonly fields: ReadonlyMap<string, Pieces>;
}

/** Where a page defines the same thing as some code of ours. */
export interface Link {
  readonly span: Span;
  /** The end of the page's path. */
  readonly page: string;
  /** The block is the first after this text. */
  readonly after: string;
  /** The name of the row in the page's encoding table, where it is not the mnemonic. */
  readonly row: string | undefined;
  /** The cases that the block takes over. */
  readonly when: Snippet | undefined;
  /** The same in words, for the note that says why ours ran. */
  readonly covers?: string;
  /** The cases in which that note is given. Without it, all that `when` leaves out. */
  readonly about?: Snippet;
  /** The page says the same elsewhere, or only quotes it. So the block is compared, and never takes over. */
  readonly restates?: boolean;
  readonly bindings: readonly Binding[];
  /** Runs after the block, with its locals. */
  readonly finish: Snippet | undefined;
}

/** What a free name in a page's block means. A stale one runs, though the page should not use it. */
export interface Binding {
  readonly path: readonly string[];
  readonly value: Snippet;
  readonly isStale: boolean;
}

export interface Takeover {
  readonly link: Link;
  readonly block: Snippet;
}

/** A page's block that should mean the same as the function or instruction of this name. */
export interface Restatement extends Takeover {
  readonly name: string;
}

/** Code, with the pages' blocks that run in its place. The first whose `when` holds is taken. */
export interface Body {
  readonly code: Snippet;
  readonly links: readonly Link[];
  readonly takeovers: readonly Takeover[];
}

export interface SpecFunction {
  readonly name: string;
  readonly span: Span;
  /** Undefined when `body.code` is a page's block, which holds the `def` among other things. */
  readonly parameters: readonly Parameter[] | undefined;
  readonly body: Body;
}

/** Something that the book's prose, and not an instruction's body, says that it does. */
export interface Effect {
  readonly name: string;
  readonly code: Snippet;
  /** An instruction that has this field has the effect only when it is 1. */
  readonly field: string | undefined;
  /** A page's new instruction gets the effect if its result is in this file, and it has the field
   * or lists this name under Special Registers Altered. */
  readonly resultFile: string | undefined;
  readonly listedAs: string | undefined;
}

/** A vector as it was written, not yet checked. */
export interface Example {
  readonly data: unknown;
  readonly span: Span;
}

export interface Instruction {
  readonly name: string;
  readonly title: string | undefined;
  readonly syntax: Syntax;
  readonly encoding: Encoding | undefined;
  /** Every field that its code may read. */
  readonly fields: ReadonlyMap<string, OperandKind>;
  /** Fields that no bits of the word hold. */
  readonly constants: ReadonlyMap<string, bigint>;
  readonly body: Body;
  readonly effects: readonly string[];
  /** The operands that it writes, or the code to learn them from. */
  readonly results: readonly string[] | Snippet;
  readonly examples: readonly Example[];
  /** The prefix without which it does not exist. Its word may then be another instruction's. */
  readonly onlyUnder?: string;
}

/** An extended mnemonic. */
export interface Alias {
  readonly span: Span;
  readonly mnemonic: string;
  readonly operands: readonly SyntaxOperand[];
  readonly target: string;
  /** The target's operands, as expressions over the alias's own and its `constants`. */
  readonly expansion: Snippet | undefined;
  /** If present, the alias applies only when this holds, and then comes before any instruction. */
  readonly when: Snippet | undefined;
  readonly constants: ReadonlyMap<string, bigint>;
}

/** A number in a prefix's bits, or a word that picks a row. */
export type PrefixValue = bigint | string;

/** One way to read some of a prefix's bits. */
export interface Row {
  readonly name: string;
  readonly span: Span;
  /** The instructions that it applies to. It may read what earlier tables gave. */
  readonly when: Snippet | undefined;
  /** The row is chosen if the prefix's bits under `mask` are `match`. */
  readonly mask: bigint;
  readonly match: bigint;
  readonly fields: ReadonlyMap<string, BitRange>;
  /** What the row says by being chosen. */
  readonly constants: ReadonlyMap<string, PrefixValue>;
  /** Runs in place of the prefix's own code. */
  readonly run: Snippet | undefined;
  /** For a row of a page's table: the link that brought it in. */
  readonly link?: TableLink;
}

/** Where a page's table says the same as some rows of a prefix. */
export interface TableLink extends Pick<Link, "span" | "page" | "after"> {
  /** What messages call the rows. */
  readonly title: string;
  /** The table that the page's rows go into. */
  readonly table: string;
  /** The prefix's bit that the page numbers 0. */
  readonly first: number;
  /** The instructions that the page's rows apply to. */
  readonly when: Snippet | undefined;
  readonly run: Snippet | undefined;
  /** By table: the names of our rows whose bits the page gives. */
  readonly replaces: ReadonlyMap<string, readonly string[]>;
  /** What a row gains from each of these names that its description holds. */
  readonly phrases: readonly Row[];
}

/** What `/name` or `/name=value` asks of a prefix. */
export interface Qualifier {
  readonly text: string;
  readonly when: Snippet | undefined;
  readonly sets: ReadonlyMap<string, PrefixValue>;
  /** Holds unless another qualifier says otherwise. */
  readonly defaults: ReadonlyMap<string, PrefixValue>;
  /** Shown when it cannot be encoded. */
  readonly hint: string | undefined;
}

/** A word before an instruction, whose code decides how that instruction is run. */
export interface Prefix {
  /** What goes before a mnemonic, such as `sv.`. */
  readonly name: string;
  readonly span: Span;
  /** A page gives an instruction traits in a line that starts with this. */
  readonly title: string;
  /** The word's fixed bits, and its one field, which holds the prefix's bits. */
  readonly encoding: Encoding;
  /** The record under which code finds what the tables gave. */
  readonly record: string;
  /** A page's loop over this is an instruction's own vector form. */
  readonly length: string;
  /** Whether assembly may write a vector as `r8.v`, and not only as `*r8`. */
  readonly hasVectorSuffix: boolean;
  /** Gives a record for `instruction`, whose `slots` say which bits extend each operand. */
  readonly profile: Snippet;
  /** Gives a register's number and whether it is a vector, from `slot`, `number` and `extra`. */
  readonly extend: Snippet;
  readonly attributes: ReadonlyMap<string, Snippet>;
  /** One row of each table applies. Bits that no row and no slot holds are reserved. */
  readonly tables: ReadonlyMap<string, readonly Row[]>;
  readonly links: readonly TableLink[];
  /** The rows that pages' tables have taken the place of. Their names can still be read. */
  readonly replaced: readonly Row[];
  /** By lower-case spelling. Of two that say the same, disassembly prints the earlier. */
  readonly qualifiers: ReadonlyMap<string, Qualifier>;
  /** What to write in place of each qualifier that a layer has removed. */
  readonly hints: ReadonlyMap<string, string>;
  readonly run: Snippet;
}

/** What one core does not implement. Each raises the illegal-instruction trap. */
export interface Lacks {
  readonly instructions: ReadonlySet<string>;
  readonly prefixes: ReadonlySet<string>;
  readonly qualifiers: ReadonlySet<string>;
  /** States in which no prefixed instruction runs. */
  readonly conditions: readonly Snippet[];
}

/** Cases that a core is known to get wrong. `vectors` leaves them out. */
export interface Skip {
  readonly instructions: ReadonlySet<string>;
  /** A condition on the operands and the initial state. Without it, every case is meant. */
  readonly when: Snippet | undefined;
  readonly because: string;
}

/** Something that a page was meant to define, and does not. What lies beneath it is used. */
export interface LeftOut {
  readonly name: string;
  readonly why: Diagnostic;
}

/** How to set up cases that are hard for hardware. */
export interface Aim {
  /** The function that does so, given random bits and one kind from each list. */
  readonly run: string;
  /** A kind that is listed twice is twice as likely. */
  readonly vary: ReadonlyMap<string, readonly string[]>;
  /** What some of the kinds ask of a prefix's settings. */
  readonly settings: ReadonlyMap<string, ReadonlyMap<string, PrefixValue>>;
}

/** The one-bit registers that select 32-bit addressing and big-endian storage. */
export interface Modes {
  readonly shortAddresses?: string;
  readonly bigEndian?: string;
}

export interface Region {
  readonly at: bigint;
  readonly size: bigint;
}

/** Addresses that are not memory. The functions named take an offset into them. */
export interface Device extends Region {
  readonly span: Span;
  readonly load: string | undefined;
  readonly store: string | undefined;
}

/** A bare machine around the processor. */
export interface Board {
  readonly memory: readonly Region[];
  readonly devices: ReadonlyMap<string, Device>;
  /** Where an image is placed. */
  readonly load: bigint;
  /** Where it starts, if not there. */
  readonly start: bigint | undefined;
  /** By key: what is not 0 after reset. */
  readonly state: ReadonlyMap<string, { readonly text: string; readonly span: Span }>;
  /** The low byte of a store here is printed. */
  readonly console: { readonly at: bigint; readonly when: Snippet | undefined } | undefined;
  /** A store here ends the program, with its low byte as the status. */
  readonly exit: { readonly at: bigint } | undefined;
}

/** Everything that the loaded files define, each laid over those before it. */
export interface Spec {
  /** What the last file to name a revision calls it. */
  readonly revision?: string;
  readonly widths: Widths;
  readonly modes: Modes;
  readonly registers: ReadonlyMap<string, Register>;
  readonly views: ReadonlyMap<string, View>;
  readonly inputs: ReadonlyMap<string, Input>;
  readonly forms: ReadonlyMap<string, ReadonlyMap<string, Pieces>>;
  readonly operands: ReadonlyMap<string, OperandKind>;
  /** The field that each optional letter of a mnemonic sets. */
  readonly suffixes: ReadonlyMap<string, string>;
  readonly effects: ReadonlyMap<string, Effect>;
  readonly functions: ReadonlyMap<string, SpecFunction>;
  /** The names of the functions that tools call, by the hook and what it is for. */
  readonly hooks: ReadonlyMap<string, string>;
  /** Functions that give what each core chooses for itself, with the values that it may choose. */
  readonly choices: ReadonlyMap<string, readonly bigint[]>;
  /** By the field, trait or prefix that each is for. */
  readonly aims: ReadonlyMap<string, Aim>;
  /** In the order of definition. */
  readonly instructions: ReadonlyMap<string, Instruction>;
  readonly aliases: ReadonlyMap<string, readonly Alias[]>;
  readonly prefixes: ReadonlyMap<string, Prefix>;
  /** Facts that a prefix's code asks about, each with the instructions of which it holds. */
  readonly traits: ReadonlyMap<string, readonly string[]>;
  /** By instruction: a page's own loop, which runs in place of the prefix's code. */
  readonly vectorForms: ReadonlyMap<string, Snippet>;
  readonly board?: Board;
  readonly lacks?: Lacks;
  readonly skips?: readonly Skip[];
  /** Mnemonics and functions whose latest definition is faulty. Using one reports the fault. */
  readonly broken: ReadonlyMap<string, readonly Diagnostic[]>;
  readonly leftOut: readonly LeftOut[];
  readonly restatements: readonly Restatement[];
}

/** A spec while a layer is being added to it. */
export type Draft = {
  -readonly [Part in keyof Spec]: Spec[Part] extends ReadonlyMap<infer Key, infer Value>
    ? Map<Key, Value>
    : Spec[Part];
};
