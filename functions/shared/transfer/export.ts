import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { chunks, type Deadline, mapConcurrently } from '../concurrency.js';
import { InvalidInput } from '../errors.js';
import type { HostRules } from '../hosts/rules.js';
import { HOST_KEY_PREFIX } from '../hosts/table.js';
import { hostView } from '../hosts/view.js';
import type { Link } from '../links/link.js';
import { backupFields } from '../links/view.js';
import type { Services } from '../services.js';
import { type History, splitByMonth } from '../statistics/counts.js';
import { readOpening } from '../statistics/opening.js';
import { type Statistics, statisticsAfter } from '../statistics/read.js';
import { countNewVisits, type RefreshScope } from '../statistics/refresh.js';
import { getSummaries } from '../statistics/summary.js';
import { digest } from '../store/digest.js';
import type { Store } from '../store/store.js';
import { LINK_KEY_PREFIX } from '../store/tables.js';
import { scanVisitKeys } from '../visits/read.js';
import { codeOfVisit } from '../visits/visit.js';
import type { LinkRecord, TransferRecord } from './records.js';

/** A page ends once it passes this, and so does a record's history: both then fit a reply and an import call. */
const PAGE_BYTES = 1_000_000;

/** Where an export goes on: after this item, and with so many of the next link's history records sent. */
const positionSchema = z.strictObject({
  after: z.string().min(1).max(400).optional(),
  sent: z.int().min(0).default(0),
});

type Position = z.output<typeof positionSchema>;
type Item = { pk: string };

export interface ExportPage {
  readonly records: TransferRecord[];
  readonly cursor: string | null;
}

function readCursor(cursor: string | undefined): Position {
  try {
    return positionSchema.parse(cursor ? JSON.parse(Buffer.from(cursor, 'base64url').toString()) : {});
  } catch {
    throw new InvalidInput('cursor', 'is not one that an export gave');
  }
}

function writeCursor(position: Position): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

function sizeOf(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

/** Tells which links may have visits, stored or counted. While there are few visits, that spares queries for each link. */
async function visitedAmong(store: Store, links: readonly Link[]): Promise<(link: Link) => boolean> {
  const visits = await scanVisitKeys(store, undefined, 2000);
  if (visits.next) return () => true;
  const stored = new Set(visits.items.map(codeOfVisit));
  // Read second: a cleanup saves a link's summary before it deletes the visits.
  const summaries = await getSummaries(store, links);
  return ({ code }) => stored.has(code) || summaries.has(code);
}

function linkRecords(
  link: Link,
  { history, total }: Pick<Statistics, 'history' | 'total'>,
  withHistory: boolean,
): TransferRecord[] {
  const record = {
    type: 'link',
    ...backupFields(link),
    visits: total,
    generated: link.generated,
    fingerprint: link.fingerprint,
    origin: link.creation,
    exported: true,
  } as LinkRecord;
  // A bare total is told by `visits` alone, and is then restored with one write instead of two.
  const bare = total === 0 || isDeepStrictEqual(history, { undated: { total }, days: {} });
  if (!withHistory || bare) return [record];
  if (sizeOf(history) < PAGE_BYTES) return [{ ...record, statistics: history }];

  const months = [...splitByMonth(history.days).values()];
  // The name stays the same from page to page, and the month that may still change travels with the link.
  const name = digest([link.creation, link.importId, months.length]);
  const latest: History = { undated: history.undated, days: months.pop() ?? {} };
  return [
    ...months.map((days): TransferRecord => ({ type: 'history', short: link.code, history: name, days })),
    { ...record, history: name, statistics: latest },
  ];
}

/** Undefined when the link has more new visits than there was time to count. */
async function exportLink(
  services: Services,
  link: Link,
  scope: RefreshScope,
  visited: boolean,
  withHistory: boolean,
): Promise<TransferRecord[] | undefined> {
  if (!visited) {
    const history = withHistory ? await readOpening(services.store, link) : { days: {} };
    return linkRecords(link, { history, total: link.opening?.total ?? 0 }, withHistory);
  }
  const refreshed = await countNewVisits(services, link, scope);
  if (!refreshed.complete) return undefined;
  const statistics = await statisticsAfter(
    services,
    link,
    { ...scope, lastDays: withHistory ? undefined : 1 },
    refreshed,
  );
  return linkRecords(link, statistics, withHistory);
}

/** A page of everything that is stored, with each link's visits counted up to this moment. */
export async function exportPage(
  services: Services,
  cursor: string | undefined,
  withHistory: boolean,
  overdue: Deadline,
): Promise<ExportPage> {
  const scope = { asOf: services.now(), overdue };
  let { after, sent } = readCursor(cursor);
  const page = await services.store.scan<Item>('redirects', {
    ExclusiveStartKey: after ? { pk: after } : undefined,
    Limit: 1000,
  });
  const isLink = (item: Item): item is Item & Link => item.pk.startsWith(LINK_KEY_PREFIX);
  const isVisited = await visitedAmong(services.store, page.items.filter(isLink));
  const recordsOf = async (item: Item): Promise<TransferRecord[] | undefined> => {
    if (isLink(item)) return exportLink(services, item, scope, isVisited(item), withHistory);
    return item.pk.startsWith(HOST_KEY_PREFIX) ? [{ type: 'host', ...hostView(item as Item & HostRules) }] : [];
  };

  const records: TransferRecord[] = [];
  const stop = (): ExportPage => ({ records, cursor: writeCursor({ after, sent }) });
  let bytes = 0;
  for (const items of chunks(page.items, 16)) {
    for (const [index, ofItem] of (await mapConcurrently(items, items.length, recordsOf)).entries()) {
      if (!ofItem) return stop();
      for (const record of ofItem.slice(Math.min(sent, ofItem.length - 1))) {
        if (bytes > PAGE_BYTES) return stop();
        records.push(record);
        bytes += sizeOf(record);
        sent++;
      }
      after = items[index]?.pk;
      sent = 0;
    }
    if (overdue()) return stop();
  }
  return page.next ? stop() : { records, cursor: null };
}
