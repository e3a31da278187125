const MILLISECONDS = 200;

let last = performance.now();

/** Long work awaits this between its steps. Now and then it lets the event loop turn, so that Ctrl-C is heard. */
export function yieldToEventLoop(): Promise<void> | undefined {
  if (performance.now() - last < MILLISECONDS) return undefined;
  return new Promise((resolve) =>
    setTimeout(() => {
      last = performance.now();
      resolve();
    }),
  );
}
