import type { Link } from '../shared/links/link.js';
import { getLink } from '../shared/links/table.js';
import type { Store } from '../shared/store/store.js';

/** Requests a second from which a link is served from memory. */
const HOT_RATE = 10;

/** The same for a link whose visits are spread: it is hot across all instances, however little this one sees of it. */
const HOT_RATE_WHEN_SPREAD = 2;

interface Traffic {
  requests: number;
  link?: Promise<Link | undefined>;
}

/** Reads links, and keeps hot ones until the end of the current second. */
export class Memory {
  private second = 0;
  private traffic = new Map<string, Traffic>();
  private previous = new Map<string, Traffic>();

  constructor(
    private readonly store: Store,
    private readonly now: () => number,
  ) {}

  async link(code: string): Promise<Link | undefined> {
    this.tick();
    const traffic = this.traffic.get(code) ?? { requests: 0 };
    this.traffic.set(code, traffic);
    traffic.requests++;
    // A miss or a failure is never served from memory: a new link works at once.
    const kept = traffic.link && (await traffic.link.catch(() => undefined));
    if (kept) return kept;
    const read = getLink(this.store, code);
    if (this.rate(code) >= HOT_RATE) traffic.link = read;
    const link = await read;
    if (this.now() < (link?.spreadUntil ?? 0) && this.rate(code) >= HOT_RATE_WHEN_SPREAD) traffic.link ??= read;
    return link;
  }

  /** The link's requests a second in this instance. */
  rate(code: string): number {
    return Math.max(this.traffic.get(code)?.requests ?? 0, this.previous.get(code)?.requests ?? 0);
  }

  private tick(): void {
    const second = Math.floor(this.now() / 1000);
    if (second === this.second) return;
    this.previous = second === this.second + 1 ? this.traffic : new Map();
    this.traffic = new Map();
    this.second = second;
  }
}
