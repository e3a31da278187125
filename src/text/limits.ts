/** Bounds on input, far above real use, so that a mistake ends in a message and not a hang. */
export const LIMITS = {
  /** Bytes in one file. */
  fileSize: 256 * 2 ** 20,
  /** Characters in one logical line of pseudocode or assembly. */
  lineLength: 5_000,
  /** Operators, indices and members in one logical line. Each makes its tree one deeper. */
  operators: 500,
  /** Brackets inside brackets, or blocks inside blocks. */
  nesting: 64,
  /** Bits in one value. */
  width: 65_536,
  /** Items in one list. */
  listLength: 65_536,
  /** Loop passes and calls in one instruction. */
  work: 1_000_000,
  /** Calls inside calls. */
  callDepth: 100,
  /** Instructions that assembly or a vector runs when no count is given. */
  steps: 1_000_000,
  /** Other outcomes that a spec may allow of one case. */
  alternatives: 256,
  /** Instructions in one random program. */
  programLength: 1_000,
  /** Steps that one request to `cosim` asks for. */
  stepsInRequest: 100_000,
  /** Characters in one such request. */
  request: 64 * 2 ** 20,
  /** Macros, repeats and includes inside each other. GNU as allows about half as many. */
  expansionDepth: 200,
  /** Statements that one program gets from macros, repeats, and files included a second time. */
  expandedStatements: 250_000,
  /** Characters in those statements. */
  expandedCharacters: 5_000_000,
  /** Faults after which the assembler looks for no more. */
  assemblyFaults: 1_000,
  /** Bytes of memory that one run writes, counted in whole pages. */
  memory: 256 * 2 ** 20,
  /** Nodes that the aliases of one YAML file expand to. */
  yamlAliasNodes: 100_000,
} as const;
