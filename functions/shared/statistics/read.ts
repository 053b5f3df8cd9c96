import { deadlineIn, REQUEST_BUDGET_MS } from '../concurrency.js';
import type { Link } from '../links/link.js';
import type { Services } from '../services.js';
import { unpack } from '../store/pack.js';
import { addDays, localHour } from '../time/zone.js';
import { BEFORE_ALL_VISITS } from '../visits/read.js';
import { daysOf } from './add-visit.js';
import { type Days, type History, mergeHistories } from './counts.js';
import { type Month, readMonths } from './months.js';
import { readOpening } from './opening.js';
import type { Refreshed, RefreshScope } from './refresh.js';
import { refreshLink, type Summary } from './summary.js';

export interface Statistics {
  readonly history: History;
  /** All of the link's visits, also when `history` holds only the latest days. */
  readonly total: number;
  readonly asOf: number;
  readonly complete: boolean;
}

export interface ReadScope extends RefreshScope {
  /** A summary that is recent enough to stand in for a refresh. */
  readonly cached?: Summary;
  /** Only this many of the latest days are wanted, which bounds the cost. Some earlier ones may come too. */
  readonly lastDays?: number;
}

function monthsOf(services: Services, link: Link, { lastDays }: ReadScope): Promise<Month[]> {
  return readMonths(services.store, link.code, lastDays && Math.ceil(lastDays / 28) + 1);
}

function watermarkOf(months: readonly Month[]): string {
  return months[0]?.watermark ?? BEFORE_ALL_VISITS;
}

async function historyOf(
  { store, settings }: Services,
  link: Link,
  scope: ReadScope,
  months: Month[],
  unsettled: Days,
): Promise<History> {
  const sinceDay = scope.lastDays ? addDays(localHour(scope.asOf, settings.timezone).day, -scope.lastDays) : undefined;
  const counted = months.toReversed().map((month) => ({ days: unpack(month.days) }));
  return mergeHistories([await readOpening(store, link, { from: sinceDay }), ...counted, { days: unsettled }]);
}

/** The statistics after a refresh. Another may have counted some of its unsettled visits since, and those are dropped. */
export async function statisticsAfter(
  services: Services,
  link: Link,
  scope: ReadScope,
  refreshed: Refreshed,
): Promise<Statistics> {
  const months = await monthsOf(services, link, scope);
  const watermark = watermarkOf(months);
  const unsettled = refreshed.unsettled.filter(({ sk }) => sk > watermark);
  return {
    history: await historyOf(services, link, scope, months, daysOf(unsettled, services.settings.timezone)),
    total: (link.opening?.total ?? 0) + (months[0]?.runningTotal ?? 0) + unsettled.length,
    asOf: scope.asOf,
    complete: refreshed.complete,
  };
}

/** The link's statistics, from the cached summary if that still fits the months, else after a refresh. */
export async function readStatistics(services: Services, link: Link, scope: ReadScope): Promise<Statistics> {
  const { cached } = scope;
  if (cached && cached.asOf > 0) {
    const months = await monthsOf(services, link, scope);
    if (watermarkOf(months) === cached.watermark) {
      const history = await historyOf(services, link, scope, months, unpack(cached.unsettled));
      return { history, total: (link.opening?.total ?? 0) + cached.total, asOf: cached.asOf, complete: true };
    }
  }
  return statisticsAfter(services, link, scope, await refreshLink(services, link, scope));
}

/** The link's total up to this moment. `asOf` was taken before the link was read. */
export async function currentTotal(services: Services, link: Link, asOf: number): Promise<number> {
  return (await readStatistics(services, link, { asOf, overdue: deadlineIn(REQUEST_BUDGET_MS), lastDays: 1 })).total;
}
