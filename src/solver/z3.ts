import type { init } from "z3-solver";
import { termsUnder, type Term } from "../ir/ir.js";
import { encode, isNonlinear } from "./encode.js";
import type { Answer, Solver } from "./solver.js";

type Library = Awaited<ReturnType<typeof init>>;
type Model = ReadonlyMap<string, bigint>;

/** Z3 looks at its clock only now and then. This long after a limit, its threads are ended. */
const GRACE_MILLISECONDS = 20_000;
/** Well inside what WebAssembly can address, so that Z3 gives up and does not abort. */
const MEGABYTES = 1200;
/** A larger formula would only use up the time in being read. */
const MOST_CHARACTERS = 8_000_000;
const WARM_UP = "(declare-const x (_ BitVec 4)) (assert (= (bvmul x x) #x2))";
const [UNSATISFIABLE, SATISFIABLE] = [-1, 1];

/** Z3, which is loaded when it is first needed. */
export class Z3Solver implements Solver {
  spent = 0;
  #library: Library | undefined;

  async start(): Promise<void> {
    // The first question is slow, for it starts the threads.
    if (!this.#library) await this.#check(WARM_UP, GRACE_MILLISECONDS, 0);
  }

  async solve(condition: Term, milliseconds: number, effort = 0): Promise<Answer> {
    if (condition.kind === "constant" && condition.value === 0n) return "never";
    // Two sides mostly multiply the same numbers, and then no multiplier need be built.
    const hasProducts = termsUnder([condition]).some(isNonlinear);
    const tries = hasProducts ? [true, false] : [false];
    for (const hidesProducts of tries) {
      const formula = encode(condition, hidesProducts);
      const model = await this.#check(formula.text, milliseconds / tries.length, effort);
      if (model === "never") return model;
      const witness = model === "unknown" ? undefined : formula.witnessOf(model);
      if (witness?.valuation().of(condition)) return witness;
    }
    return "unknown";
  }

  async close(): Promise<void> {
    const library = this.#library;
    this.#library = undefined;
    if (library) await (await import("z3-solver")).killThreads(library.em);
  }

  async #check(
    text: string,
    milliseconds: number,
    effort: number,
    mayRetry = true,
  ): Promise<Model | "never" | "unknown"> {
    if (milliseconds < 1 || text.length > MOST_CHARACTERS) return "unknown";
    const library = (this.#library ??= await load());
    const { Z3 } = library;
    const configuration = Z3.mk_config();
    const context = Z3.mk_context(configuration);
    Z3.del_config(configuration);
    const solver = Z3.mk_solver_for_logic(context, Z3.mk_string_symbol(context, "QF_BV"));
    Z3.solver_inc_ref(context, solver);
    const limits = Z3.mk_params(context);
    Z3.params_inc_ref(context, limits);
    const timeout = Math.min(Math.ceil(milliseconds), 2 ** 30);
    if (milliseconds < Infinity)
      Z3.params_set_uint(context, limits, Z3.mk_string_symbol(context, "timeout"), timeout);
    Z3.params_set_uint(context, limits, Z3.mk_string_symbol(context, "rlimit"), effort);
    Z3.solver_set_params(context, solver, limits);
    Z3.solver_from_string(context, solver, text);
    const code = Z3.get_error_code(context);
    if (Number(code) !== 0)
      throw new Error(`Z3 refused a formula: ${Z3.get_error_msg(context, code)}`);

    const work = Promise.race([
      withoutTimers(() => Z3.solver_check(context, solver)),
      abortOf(library),
    ]);
    const result = await within(timeout + GRACE_MILLISECONDS, work);
    if (result === undefined || result === "aborted") {
      await this.close();
      if (result && mayRetry) return this.#check(text, milliseconds, effort, false);
      this.spent += effort;
      return "unknown";
    }
    const statistics = Z3.stats_to_string(context, Z3.solver_get_statistics(context, solver));
    this.spent += Number(/:rlimit-count\s+(\d+)/.exec(statistics)?.[1] ?? effort);
    const model =
      Number(result) === SATISFIABLE
        ? readModel(Z3.model_to_string(context, Z3.solver_get_model(context, solver)))
        : undefined;
    try {
      Z3.params_dec_ref(context, limits);
      Z3.solver_dec_ref(context, solver);
      Z3.del_context(context);
    } catch {
      // Z3 may abort as it frees what a hard question left. The answer stands, and the next question loads it afresh.
      await this.close();
    }
    return model ?? (Number(result) === UNSATISFIABLE ? "never" : "unknown");
  }
}

async function load(): Promise<Library> {
  // Left to itself, it reports on standard error that its threads were ended.
  const library = await (await import("z3-solver")).init({ printErr: () => {} });
  library.Z3.global_param_set("memory_max_size", String(MEGABYTES));
  return library;
}

/** Z3 aborts now and then, on a question that it answers when asked again. Left to itself, that ends the process. */
function abortOf({ em }: Library): Promise<"aborted"> {
  const { runningWorkers } = (em as { PThread: { runningWorkers: { onerror: () => void }[] } })
    .PThread;
  return new Promise((resolve) => {
    for (const worker of runningWorkers) worker.onerror = () => resolve("aborted");
  });
}

/** The library sets a timer for each question, which would hold the process for ten minutes if that were never answered. */
function withoutTimers<T>(action: () => T): T {
  const real = globalThis.setTimeout;
  Object.assign(globalThis, { setTimeout: () => undefined });
  try {
    return action();
  } finally {
    globalThis.setTimeout = real;
  }
}

/** Undefined if the work fails or is late. */
async function within<T>(milliseconds: number, work: Promise<T>): Promise<T | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), milliseconds);
  });
  try {
    return await Promise.race([work.catch(() => undefined), late]);
  } finally {
    clearTimeout(timer);
  }
}

/** Z3 prints a line such as `r0 -> #x1f` for each variable. */
function readModel(text: string): Model {
  return new Map(
    [...text.matchAll(/^(\w+) -> #([xb][0-9a-f]+)$/gm)].map(([, name = "", digits]) => [
      name,
      BigInt(`0${digits}`),
    ]),
  );
}
