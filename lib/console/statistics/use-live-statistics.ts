import { useEffect, useRef, useState } from 'preact/hooks';
import type { Statistics } from '../api/wire.js';
import { useAccount } from '../shell/account.js';
import { nextDelay } from './pace.js';
import type { Bounds } from './period.js';
import { scopeQuery } from './scope.js';

export interface LiveStatistics {
  /** The last answer, with what it was asked for. */
  answer?: Bounds & { statistics: Statistics; peopleOnly: boolean };
  error?: unknown;
  paused: boolean;
  refresh: () => void;
}

/** A link's statistics, kept up to date while the page is in view. */
export function useLiveStatistics(code: string, { from, to }: Bounds, peopleOnly: boolean): LiveStatistics {
  const { api } = useAccount();
  const [state, setState] = useState<Omit<LiveStatistics, 'refresh'>>({ paused: false });
  const refresh = useRef<() => void>(undefined);

  useEffect(() => {
    const watching = new AbortController();
    const { signal } = watching;
    let timer: ReturnType<typeof setTimeout> | undefined;
    let asking = false;
    let total: number | undefined;
    let unchanged = 0;
    let touchedAt = Date.now();

    async function ask(): Promise<void> {
      clearTimeout(timer);
      if (asking || document.hidden) return;
      asking = true;
      const outcome = await api<Statistics>('GET', `visits/${encodeURIComponent(code)}`, {
        query: { refresh: '1', ...scopeQuery({ period: { from, to }, peopleOnly }) },
        signal,
      }).then(
        (statistics) => {
          unchanged = statistics.total === total && statistics.complete ? unchanged + 1 : 0;
          total = statistics.total;
          return { answer: { statistics, from, to, peopleOnly }, error: undefined };
        },
        (error: unknown) => {
          unchanged++;
          return { error };
        },
      );
      asking = false;
      if (signal.aborted) return;
      const delay = nextDelay(unchanged, Date.now() - touchedAt);
      setState((before) => ({ ...before, ...outcome, paused: delay === undefined }));
      if (delay !== undefined) timer = setTimeout(ask, delay);
    }

    function touch(): void {
      touchedAt = Date.now();
    }

    function wake(): void {
      touch();
      unchanged = 0;
      void ask();
    }

    // Whoever comes back from another tab or window has quite likely just followed the link.
    document.addEventListener('visibilitychange', wake, { signal });
    addEventListener('focus', wake, { signal });
    addEventListener('pointerdown', touch, { signal });
    addEventListener('keydown', touch, { signal });
    refresh.current = wake;
    wake();
    return () => {
      watching.abort();
      clearTimeout(timer);
    };
  }, [api, code, from, to, peopleOnly]);

  return { ...state, refresh: () => refresh.current?.() };
}
