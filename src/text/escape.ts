/** Thrown to leave some code early, where nothing has gone wrong. It has no stack, which is slow to record. */
export class Escape extends Error {
  constructor(message?: string) {
    const limit: unknown = Reflect.get(Error, "stackTraceLimit");
    Reflect.set(Error, "stackTraceLimit", 0);
    super(message);
    Reflect.set(Error, "stackTraceLimit", limit);
  }
}
