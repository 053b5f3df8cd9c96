import { useEffect, useRef, useState } from 'preact/hooks';
import type { LinkPage } from '../api/wire.js';
import { useAccount } from '../shell/account.js';
import type { Filter, Listing } from './listing.js';

const PAGE_SIZE = 25;

interface State {
  listing?: Listing;
  loading: boolean;
  error?: unknown;
}

/** The links that fit a filter, a page at a time. `kept` is a listing to start from instead of the first page. */
export function useListing({ q, tag, deleted }: Filter, kept?: Listing): State & { loadMore: () => void } {
  const { api } = useAccount();
  const [state, setState] = useState<State>({ listing: kept, loading: !kept });
  const run = useRef<AbortController>(undefined);

  async function load(start?: Listing): Promise<void> {
    run.current?.abort();
    run.current = new AbortController();
    const { signal } = run.current;
    let listing = start ?? { links: [], cursor: null, askedAt: Date.now() };
    const wanted = listing.links.length + PAGE_SIZE;
    setState({ listing: start, loading: true });
    try {
      // One call examines only so many links, so a filtered page can be short or empty and still have more behind it.
      for (let loading = true; loading; ) {
        const query = { q, tag, deleted: deleted ? '1' : '', limit: String(PAGE_SIZE), cursor: listing.cursor };
        const { links, cursor } = await api<LinkPage>('GET', 'links', { query, signal });
        if (signal.aborted) return;
        listing = { ...listing, links: [...listing.links, ...links], cursor };
        loading = cursor !== null && listing.links.length < wanted;
        setState({ listing, loading });
      }
    } catch (error) {
      if (!signal.aborted) setState((before) => ({ listing: before.listing, loading: false, error }));
    }
  }

  const startsKept = useRef(kept !== undefined);
  useEffect(() => {
    if (!startsKept.current) void load();
    startsKept.current = false;
    return () => run.current?.abort();
  }, [q, tag, deleted]);

  return { ...state, loadMore: () => void load(state.listing) };
}
