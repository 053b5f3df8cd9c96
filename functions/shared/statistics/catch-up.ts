import { type Deadline, mapConcurrently } from '../concurrency.js';
import { describeError } from '../errors.js';
import type { Link } from '../links/link.js';
import { getLinks } from '../links/table.js';
import type { Services } from '../services.js';
import type { History } from './counts.js';
import type { Share } from './figures.js';
import { readOpening } from './opening.js';
import { OVERVIEW_DAYS, overviewStart, updateOverview } from './overview.js';
import { readStatistics } from './read.js';
import { getSummaries } from './summary.js';

/** By code, a time after which a refresh must have begun to have seen the link's visits; 0 when it had no new ones. */
export type Hints = ReadonlyMap<string, number>;

function shareOf(link: Link, asOf: number, total: number, history: History, start: string): Share {
  const days = Object.entries(history.days).filter(([day]) => day >= start);
  return {
    code: link.code,
    asOf,
    deleted: link.deletedAt !== undefined,
    importId: link.importId,
    total,
    days: Object.fromEntries(days.map(([day, counts]) => [day, counts.total])),
  };
}

/**
 * Refreshes the hinted links that need it, and brings the overview up to date with them. Answers with the codes that
 * are left: those that failed, and those that there was no time to finish.
 */
export async function catchUp(services: Services, hints: Hints, overdue: Deadline): Promise<string[]> {
  const { store } = services;
  const asOf = services.now();
  const start = overviewStart(services);
  const links = [...(await getLinks(store, [...hints.keys()])).values()];
  const summaries = await getSummaries(store, links);
  const left: string[] = [];

  const report = async (link: Link): Promise<Share> => {
    const summary = summaries.get(link.code);
    const needed = hints.get(link.code) ?? 0;
    if (!summary && needed === 0) {
      return shareOf(link, asOf, link.opening?.total ?? 0, await readOpening(store, link, { from: start }), start);
    }
    const cached = summary && summary.asOf >= needed ? summary : undefined;
    const { total, history, complete } = await readStatistics(services, link, {
      asOf,
      overdue,
      cached,
      lastDays: OVERVIEW_DAYS,
    });
    if (!complete) left.push(link.code);
    return shareOf(link, asOf, total, history, start);
  };

  const shares = await mapConcurrently(links, 16, (link) =>
    // One link's trouble must not hold back the others' totals.
    report(link).catch((error: unknown) => {
      services.log({ level: 'error', message: 'Refresh failed', code: link.code, error: describeError(error) });
      left.push(link.code);
      return [];
    }),
  );
  await updateOverview(services, shares.flat());
  return left;
}
