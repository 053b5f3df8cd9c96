import type { Link } from '../links/link.js';
import { compareKeys, mergeSorted } from '../store/merge.js';
import type { Key, Page, Store } from '../store/store.js';
import { isoTime } from '../time/instant.js';
import { SPREAD_KEYS, spreadKey, type Visit, type VisitKey } from './visit.js';

/** Sorts before every visit. */
export const BEFORE_ALL_VISITS = '0';

/** Whether visits after the watermark can be under the link's spread keys. */
export function isSpreadAfter({ spreadUntil }: Link, watermark: string): boolean {
  return spreadUntil !== undefined && isoTime(spreadUntil) > watermark;
}

function partitionsOf({ code }: Link, spread: boolean): string[] {
  return [code, ...Array.from({ length: spread ? SPREAD_KEYS : 0 }, (_, index) => spreadKey(code, index))];
}

/** The link's visits whose sort key is above the watermark, oldest first, in runs. */
export function visitsAfter(store: Store, link: Link, watermark: string): AsyncGenerator<Visit[]> {
  const spread = isSpreadAfter(link, watermark);
  return mergeSorted<Visit>({
    partitions: partitionsOf(link, spread),
    compare: (a, b) => compareKeys(a.sk, b.sk),
    read: (partition, after) =>
      store.query('visits', {
        KeyConditionExpression: 'pk = :partition AND sk > :watermark',
        ExpressionAttributeValues: { ':partition': partition, ':watermark': watermark },
        ExclusiveStartKey: after,
        Limit: spread ? 1000 : 5000,
      }),
  });
}

/** Up to `limit` of the link's visits whose sort key is below `before`, newest first. */
export async function visitsBefore(store: Store, link: Link, before: string, limit: number): Promise<Visit[]> {
  const partitions = partitionsOf(link, isSpreadAfter(link, BEFORE_ALL_VISITS));
  const runs = mergeSorted<Visit>({
    partitions,
    compare: (a, b) => compareKeys(b.sk, a.sk),
    read: (partition, after, round) =>
      store.query('visits', {
        KeyConditionExpression: 'pk = :partition AND sk < :before',
        ExpressionAttributeValues: { ':partition': partition, ':before': before },
        ScanIndexForward: false,
        ExclusiveStartKey: after,
        Limit: Math.min(limit, Math.ceil(limit / partitions.length) * 2 ** Math.min(round + 1, 10)),
      }),
  });
  const visits: Visit[] = [];
  for await (const run of runs) if (visits.push(...run) >= limit) break;
  return visits.slice(0, limit);
}

/** A page of every link's visits. A partition's come together, oldest first. */
export function scanVisitKeys(store: Store, after: Key | undefined, limit: number): Promise<Page<VisitKey>> {
  return store.scan('visits', { ProjectionExpression: 'pk, sk', ExclusiveStartKey: after, Limit: limit });
}

/** Where a scan goes on if the rest of its current partition is of no interest. */
export function pastPartition(next: Key | undefined): Key | undefined {
  return next && { ...next, sk: '~' };
}
