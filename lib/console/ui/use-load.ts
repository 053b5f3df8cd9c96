import { useEffect, useState } from 'preact/hooks';

export interface Loaded<T> {
  /** The last value that arrived. It stays during a reload, and after one that failed. */
  value?: T;
  error?: unknown;
  reload: () => void;
}

/** Runs `load` now and whenever `inputs` change, and drops the answers of runs that were overtaken. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: readonly unknown[]): Loaded<T> {
  const [state, setState] = useState<{ value?: T; error?: unknown }>({});
  const [round, setRound] = useState(0);

  useEffect(() => {
    const run = new AbortController();
    load(run.signal).then(
      (value) => run.signal.aborted || setState({ value }),
      (error: unknown) => run.signal.aborted || setState(({ value }) => ({ value, error })),
    );
    return () => run.abort();
  }, [...inputs, round]);

  function reload(): void {
    setState(({ value }) => ({ value }));
    setRound((count) => count + 1);
  }

  return { ...state, reload };
}
