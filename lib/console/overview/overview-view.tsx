import type { VNode } from 'preact';
import { addDays } from '../../../functions/shared/time/zone.js';
import type { Overview } from '../api/wire.js';
import { ColumnChart } from '../charts/column-chart.js';
import { Ranking } from '../charts/ranking.js';
import { dayAt, timeline } from '../charts/series.js';
import { formatDateTime, formatNumber } from '../format.js';
import { useAccount } from '../shell/account.js';
import { hrefOf } from '../shell/router.js';
import { Card } from '../ui/card.js';
import { Figures } from '../ui/figures.js';
import { IconButton } from '../ui/icon.js';
import { PageHeading } from '../ui/page-heading.js';
import { Failure, Loading } from '../ui/states.js';
import { useLoad } from '../ui/use-load.js';
import { withoutScheme } from '../urls.js';

const DAYS = 90;

function Summary({ overview }: { overview: Overview }): VNode {
  const today = dayAt(Date.now(), overview.timezone);
  const { columns } = timeline(overview.dates, addDays(today, 1 - DAYS), today);
  const inLast = (days: number): number => columns.slice(-days).reduce((sum, { count }) => sum + count, 0);
  const top = overview.top_links.map(({ short, title, redirect, total }) => ({
    name: `/${short}`,
    detail: title ?? withoutScheme(redirect),
    count: total,
    href: hrefOf('links', short),
  }));

  return (
    <>
      <div class="card">
        <Figures
          figures={[
            { label: 'Links', value: formatNumber(overview.links) },
            { label: 'Visits', value: formatNumber(overview.visits) },
            { label: 'Last 7 days', value: formatNumber(inLast(7)) },
            { label: 'Today', value: formatNumber(inLast(1)) },
          ]}
        />
        <Card class="bare" title="Visits by day" note={`Last ${DAYS} days, in ${overview.timezone}`}>
          <ColumnChart label="Visits by day" columns={columns} />
          {inLast(DAYS) === 0 && <p class="chart-empty">No visits in these days.</p>}
        </Card>
      </div>
      <Card title="Top links" note="By visits of all time">
        <Ranking ranks={top} total={overview.visits} first={10} empty="Links appear here once they are visited." />
      </Card>
    </>
  );
}

export function OverviewView(): VNode {
  const { api } = useAccount();
  const { value, error, reload } = useLoad((signal) => api<Overview>('GET', 'overview', { signal }), []);
  const asOf = value?.as_of ? `As of ${formatDateTime(value.as_of)}. ` : '';
  return (
    <>
      <PageHeading title="Overview" lead={`${asOf}Visits take up to two minutes to show here.`}>
        <IconButton icon="refresh" label="Refresh now" onClick={reload} />
      </PageHeading>
      {value && !error ? (
        <Summary overview={value} />
      ) : (
        <div class="card">{error ? <Failure error={error} onRetry={reload} /> : <Loading rows={5} />}</div>
      )}
    </>
  );
}
