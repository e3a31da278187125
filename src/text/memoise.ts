export interface Memoised<Key extends object, Result> {
  (key: Key): Result;
  /** Gives a quicker way to one key's result, such as reading it from a cache. */
  readonly prime: (key: Key, recall: () => Result) => void;
}

/** Computes once for each key, and keeps the result for as long as the key lives. */
export function memoise<Key extends object, Result extends object>(
  compute: (key: Key) => Result,
): Memoised<Key, Result> {
  const results = new WeakMap<Key, Result>();
  let primed: WeakMap<Key, () => Result> | undefined;
  const memoised = (key: Key): Result => {
    let result = results.get(key);
    if (!result) {
      result = primed?.get(key)?.() ?? compute(key);
      results.set(key, result);
    }
    return result;
  };
  const prime = (key: Key, recall: () => Result): void => {
    (primed ??= new WeakMap()).set(key, recall);
  };
  return Object.assign(memoised, { prime });
}
