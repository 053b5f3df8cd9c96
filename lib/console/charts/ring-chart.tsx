import type { VNode } from 'preact';
import { formatNumber, formatShare } from '../format.js';
import type { Rank } from './ranking.js';

/** Shares of a whole. The legend holds every figure, so nothing rests on colour alone. */
export function RingChart({ ranks }: { ranks: Rank[] }): VNode {
  const sumOf = (some: Rank[]): number => some.reduce((sum, { count }) => sum + count, 0);
  const total = sumOf(ranks);
  // A lone slice overlaps itself instead, which hides its seam.
  const gap = ranks.length > 1 ? 0.8 : -1;
  return (
    <div class="ring">
      <svg viewBox="0 0 40 40" aria-hidden="true">
        {ranks.map(({ name, count }, index) => (
          <circle
            key={name}
            cx="20"
            cy="20"
            r="16"
            pathLength="100"
            stroke-dasharray={`${Math.max((100 * count) / total - gap, 0.3)} 100`}
            stroke-dashoffset={(-100 * sumOf(ranks.slice(0, index))) / total}
          />
        ))}
      </svg>
      <ol class="ranking">
        {ranks.map(({ name, count }) => (
          <li key={name}>
            <span class="legend clip">{name}</span>
            <span class="count">{formatNumber(count)}</span>
            <span class="share">{formatShare(count, total)}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}
