import { mapConcurrently } from '../concurrency.js';
import { InvalidInput } from '../errors.js';
import type { Link } from '../links/link.js';
import { type Packed, pack, unpack } from '../store/pack.js';
import type { Store } from '../store/store.js';
import { type History, mergeHistories, splitByMonth, totalOf } from './counts.js';

const MAX_ITEM_BYTES = 380_000;

export interface OpeningItem {
  readonly sk: string;
  readonly history: Packed<History>;
}

/**
 * Imported statistics as items, a month each. They lie apart from the months that refreshes write, under a name that
 * the link points to, so that writing them twice changes nothing and they count only once the link is saved.
 */
export function openingItems(name: string, { undated, days }: History): OpeningItem[] {
  const parts: [string, History][] = [...splitByMonth(days)].map(([month, ofMonth]) => [month, { days: ofMonth }]);
  if (undated) parts.push(['undated', { undated, days: {} }]);
  return parts.map(([part, history]) => {
    const item = { sk: `opening#${name}#${part}`, history: pack(history) };
    if (item.history.length > MAX_ITEM_BYTES) throw new InvalidInput('statistics', `${part} holds too many names`);
    return item;
  });
}

export async function saveOpening(store: Store, code: string, items: readonly OpeningItem[]): Promise<void> {
  await mapConcurrently(items, 4, (item) => store.put('statistics', { ...item, pk: code }));
}

/** Days from one to another, both included. */
export interface DayRange {
  readonly from?: string;
  readonly to?: string;
}

/** The link's imported visits. A range that has a bound gives the months that it touches, and nothing undated. */
export async function readOpening(store: Store, { code, opening }: Link, range: DayRange = {}): Promise<History> {
  const { from = '0000-01', to = '9999-12' } = range;
  const whole = range.from === undefined && range.to === undefined;
  if (!opening?.total || from.slice(0, 7) > to.slice(0, 7)) return { days: {} };
  const prefix = `opening#${opening.history}#`;
  const items = opening.history
    ? await store.queryAll<OpeningItem>('statistics', {
        KeyConditionExpression: 'pk = :code AND sk BETWEEN :first AND :last',
        ExpressionAttributeValues: {
          ':code': code,
          ':first': prefix + from.slice(0, 7),
          ':last': prefix + (whole ? '~' : to.slice(0, 7)),
        },
      })
    : [];
  const parts = items.map((item) => unpack(item.history));
  // A record may give a larger total than its statistics explain.
  const unexplained = whole ? opening.total - parts.reduce((sum, part) => sum + totalOf(part), 0) : 0;
  return mergeHistories(unexplained > 0 ? [...parts, { undated: { total: unexplained }, days: {} }] : parts);
}
