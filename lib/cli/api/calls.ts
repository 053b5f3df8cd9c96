import type { LinkView } from '../../../functions/shared/links/view.js';
import type { DayRange, StatisticsView } from '../../../functions/shared/statistics/view.js';
import type { Client } from './client.js';

export type CreatedLink = Pick<LinkView, 'short' | 'short_url' | 'redirect' | 'warnings'>;

export function linkPath(code: string): string {
  return `/handle/links/${encodeURIComponent(code)}`;
}

/** The service's time zone, from the health route, which also shows that it is up. */
export async function serviceTimezone(client: Client): Promise<string> {
  return client.resultOf<{ timezone: string }>(await client.send({ method: 'GET', path: '/handle/health' })).timezone;
}

/** Calls until every visit is counted. The service keeps the progress of each call. */
export async function completeStatistics(
  client: Client,
  code: string,
  { from, to, cached }: DayRange & { readonly cached?: boolean },
  onPartial?: (statistics: StatisticsView) => void,
): Promise<StatisticsView> {
  const path = `/handle/visits/${encodeURIComponent(code)}`;
  for (let refresh = cached ? undefined : 1; ; refresh = 1) {
    const statistics = await client.get<StatisticsView>(path, { refresh, from, to });
    if (statistics.complete) return statistics;
    onPartial?.(statistics);
  }
}
