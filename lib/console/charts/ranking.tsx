import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { formatNumber, formatShare } from '../format.js';

export interface Rank {
  name: string;
  count: number;
  detail?: string;
  href?: string;
}

interface Props {
  ranks: Rank[];
  /** What the shares are of. */
  total: number;
  /** What to say when there are no ranks. */
  empty: string;
  /** How many show until the reader asks for all. */
  first?: number;
}

/** Names with their counts, each over a bar. */
export function Ranking({ ranks, total, empty, first = 6 }: Props): VNode {
  const [all, setAll] = useState(false);
  if (ranks.length === 0) return <p class="nothing">{empty}</p>;
  const largest = Math.max(1, ...ranks.map(({ count }) => count));
  return (
    <>
      <ol class="ranking">
        {ranks.slice(0, all ? undefined : first).map(({ name, count, detail, href }) => (
          <li key={href ?? name}>
            <span class="rank">
              <svg aria-hidden="true">
                <rect width={`${Math.max(1, (100 * count) / largest)}%`} height="100%" rx="5" />
              </svg>
              <span class={href && 'clip'}>
                {href ? <a href={href}>{name}</a> : <bdi>{name}</bdi>} {detail && <small>{detail}</small>}
              </span>
            </span>
            <span class="count">{formatNumber(count)}</span>
            <span class="share">{formatShare(count, total)}</span>
          </li>
        ))}
      </ol>
      {ranks.length > first && (
        <button type="button" class="button quiet more" aria-expanded={all} onClick={() => setAll(!all)}>
          {all ? 'Show fewer' : `Show all ${ranks.length}`}
        </button>
      )}
    </>
  );
}
