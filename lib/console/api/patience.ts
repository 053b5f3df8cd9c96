const SLOW_MS = 5000;

/** API Gateway gives up after 29 seconds, so no answer comes later than this. */
const GIVE_UP_MS = 30_000;

let slowCalls = 0;
let watcher: ((count: number) => void) | undefined;

/** Tells `watch` how many calls are overdue, whenever that changes. */
export function watchSlowCalls(watch: (count: number) => void): void {
  watcher = watch;
  watch(slowCalls);
}

function countSlow(change: number): void {
  slowCalls += change;
  watcher?.(slowCalls);
}

/** Runs a call with a signal that ends it when `outer` does, or when it has taken too long. */
export async function patiently<T>(
  outer: AbortSignal | undefined,
  call: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const run = new AbortController();
  const abort = (): void => run.abort();
  let slow = false;
  const timers = [
    setTimeout(abort, GIVE_UP_MS),
    setTimeout(() => {
      slow = true;
      countSlow(1);
    }, SLOW_MS),
  ];
  if (outer?.aborted) abort();
  outer?.addEventListener('abort', abort);
  try {
    return await call(run.signal);
  } finally {
    timers.forEach(clearTimeout);
    outer?.removeEventListener('abort', abort);
    if (slow) countSlow(-1);
  }
}
