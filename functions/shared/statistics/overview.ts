import { chunks, type Deadline, mapConcurrently } from '../concurrency.js';
import { describeError } from '../errors.js';
import { getLinks } from '../links/table.js';
import type { Services } from '../services.js';
import { untilWon } from '../store/contention.js';
import { type Packed, pack, unpack } from '../store/pack.js';
import { ifUnchanged, type Key, type Store } from '../store/store.js';
import { applyShare, emptyFigures, type Figures, lacksLeaders, rankAnew, type Share, sumFigures } from './figures.js';
import { overviewStart, shareOf } from './share.js';
import { getSummaries } from './summary.js';
import { BUCKETS, bucketOf, everVisitedIn } from './visited.js';

const SHARES_PER_WRITE = 100;

/**
 * The figures of one sixteenth of the links. What each link has added to them, its share, is an item of its own, so a
 * change only adds the difference. The two items cannot be written in one step. So a change writes its new shares into
 * the bucket, as `lastShares`, and the next change copies them to their own items before it replaces them.
 */
interface Bucket {
  readonly version: number;
  readonly asOf: number;
  readonly figures: Packed<Partial<Figures>>;
  readonly lastShares: Packed<Share[]>;
}

function bucketKey(index: number): Key {
  return { pk: `#overview${index}`, sk: 'overview' };
}

function shareKey(code: string): Key {
  return { pk: code, sk: 'share' };
}

function figuresOf(bucket: Bucket | undefined): Figures {
  return { ...emptyFigures(), ...(bucket && unpack(bucket.figures)) };
}

/** By code. Those in `newer` stand in for what their items hold. */
async function readShares(
  store: Store,
  codes: readonly string[],
  newer: readonly Share[],
): Promise<Map<string, Share>> {
  const stored = await store.getMany<{ share: Packed<Share> }>('statistics', codes.map(shareKey));
  return new Map([...stored.map(({ share }) => unpack(share)), ...newer].map((share) => [share.code, share]));
}

async function storeShares(store: Store, version: number, shares: readonly Share[]): Promise<void> {
  await mapConcurrently(shares, 8, (share) =>
    store.put(
      'statistics',
      { ...shareKey(share.code), version, share: pack(share) },
      {
        ConditionExpression: 'attribute_not_exists(pk) OR #version < :version',
        ExpressionAttributeNames: { '#version': 'version' },
        ExpressionAttributeValues: { ':version': version },
      },
    ),
  );
}

/**
 * Answers with the codes that failed, or undefined if another change got there first. The links are read after the
 * bucket, so each version of it is made from later reads than the one before, whatever the clocks say.
 */
async function tryUpdate(
  services: Services,
  index: number,
  codes: readonly string[],
  overdue: Deadline,
): Promise<string[] | undefined> {
  const { store } = services;
  const asOf = services.now();
  const bucket = await store.get<Bucket>('statistics', bucketKey(index));
  const lastShares = bucket ? unpack(bucket.lastShares) : [];
  const links = [...(await getLinks(store, codes)).values()];
  const summaries = await getSummaries(store, links);
  const applied = await readShares(store, codes, lastShares);

  const failed: string[] = [];
  const shares = await mapConcurrently(links, 8, async (link) => {
    const before = applied.get(link.code);
    try {
      const share = await shareOf(services, link, before, { asOf, overdue, cached: summaries.get(link.code) });
      return share === before ? [] : [share];
    } catch (error) {
      services.log({ level: 'error', message: 'Overview not updated', code: link.code, error: describeError(error) });
      failed.push(link.code);
      return [];
    }
  }).then((lists) => lists.flat());
  if (shares.length === 0) return failed;

  const figures = figuresOf(bucket);
  const start = overviewStart(services);
  for (const share of shares) applyShare(figures, applied.get(share.code), share, start);
  if (lacksLeaders(figures)) {
    const all = await readShares(store, await everVisitedIn(store, index), [...lastShares, ...shares]);
    rankAnew(figures, [...all.values()]);
  }
  if (bucket) await storeShares(store, bucket.version, lastShares);
  const changed: Bucket = {
    version: (bucket?.version ?? 0) + 1,
    asOf,
    figures: pack(figures),
    lastShares: pack(shares),
  };
  const saved = await store.put(
    'statistics',
    { ...changed, ...bucketKey(index) },
    ifUnchanged('version', bucket?.version),
  );
  return saved ? failed : undefined;
}

/**
 * Brings the overview, and the lists of visited links, up to these links' last refreshes. Repeating it changes
 * nothing. One link's trouble holds back no other: the answer is the codes that failed.
 */
export async function updateOverview(
  services: Services,
  codes: readonly string[],
  overdue: Deadline,
): Promise<string[]> {
  const byBucket = Array.from({ length: BUCKETS }, (): string[] => []);
  for (const code of new Set(codes)) byBucket[bucketOf(code)]?.push(code);
  const failed: string[] = [];
  await mapConcurrently(byBucket, 4, async (ofBucket, index) => {
    for (const part of chunks(ofBucket, SHARES_PER_WRITE)) {
      failed.push(...(await untilWon(() => tryUpdate(services, index, part, overdue))));
    }
  });
  return failed;
}

export async function readOverview(services: Services): Promise<Figures & { asOf: number | undefined }> {
  const keys = Array.from({ length: BUCKETS }, (_, index) => bucketKey(index));
  const buckets = await services.store.getMany<Bucket>('statistics', keys);
  return {
    ...sumFigures(buckets.map(figuresOf), overviewStart(services)),
    asOf: buckets.length > 0 ? Math.max(...buckets.map(({ asOf }) => asOf)) : undefined,
  };
}
