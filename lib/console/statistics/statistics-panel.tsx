import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Statistics } from '../api/wire.js';
import { ColumnChart } from '../charts/column-chart.js';
import { dayAt, hourColumns, shortDay, timeline } from '../charts/series.js';
import { countOf, formatNumber, formatShare, messageOf } from '../format.js';
import { hrefOf, replacePlace } from '../shell/router.js';
import { Card } from '../ui/card.js';
import { type Figure, Figures } from '../ui/figures.js';
import { IconButton } from '../ui/icon.js';
import { Failure, Loading } from '../ui/states.js';
import { Breakdowns } from './breakdowns.js';
import { boundsOf, type Period, spanOf } from './period.js';
import { PeriodPicker } from './period-picker.js';
import { useLiveStatistics } from './use-live-statistics.js';

interface ChartsProps {
  statistics: Statistics;
  period: Period;
  today: string;
}

function Charts({ statistics, period, today }: ChartsProps): VNode {
  const { total, bots, timezone } = statistics;
  const days = Object.entries(statistics.dates).map(([day, { allday = 0 }]) => [day, allday] as const);
  const counts = Object.fromEntries(days);
  const [from, to] = spanOf(period, today, Object.keys(counts));
  const { unit, columns } = timeline(counts, from, to);
  const [best] = days.sort((a, b) => b[1] - a[1]);
  const undated = days.reduce((left, [, count]) => left - count, total);
  const figures: Figure[] = [
    { label: 'Visits', value: formatNumber(total) },
    { label: 'Today', value: from <= today && today <= to ? formatNumber(counts[today] ?? 0) : '–' },
    { label: 'Best day', value: best ? formatNumber(best[1]) : '–', note: best && shortDay(best[0]) },
    { label: 'Bots', value: formatNumber(bots), note: bots > 0 ? formatShare(bots, total) : undefined },
  ];

  return (
    <div class="charts">
      <div class="card wide">
        <Figures figures={figures} />
        <Card
          class="bare"
          title={`Visits by ${unit}`}
          note={undated > 0 ? `Not drawn: ${countOf(undated, 'imported visit')} without a date` : undefined}
        >
          <ColumnChart label={`Visits by ${unit}`} columns={columns} />
          {total === 0 && (
            <p class="chart-empty">
              {period.from ? 'No visits in this period.' : 'No visits yet. They appear here as they happen.'}
            </p>
          )}
        </Card>
      </div>
      {total > 0 && (
        <>
          <Breakdowns statistics={statistics} />
          <Card class="wide low" title="Visits by hour" note={`Time of day in ${timezone}`}>
            <ColumnChart label="Visits by hour" columns={hourColumns(statistics.hours)} />
          </Card>
        </>
      )}
    </div>
  );
}

interface Props {
  code: string;
  period: Period;
  timezone: string;
  /** Told the number of visits in the period whenever it changes. */
  onTotal: (total: number) => void;
}

export function StatisticsPanel({ code, period, timezone, onTotal }: Props): VNode {
  const today = dayAt(Date.now(), timezone);
  const bounds = boundsOf(period, today);
  const { answer, error, paused, refresh } = useLiveStatistics(code, bounds);
  const current = answer?.from === bounds.from && answer?.to === bounds.to;
  const total = answer?.statistics.total;

  useEffect(() => {
    if (total !== undefined) onTotal(total);
  }, [total]);

  const live = !error && !paused;
  return (
    <div class="statistics">
      <div class="toolbar">
        <PeriodPicker period={period} today={today} onChange={(next) => replacePlace(hrefOf('links', code, next))} />
        <span class="pulse">
          <span class={`badge ${live ? 'active' : ''}`}>{live ? 'Live' : paused ? 'Paused' : 'Retrying'}</span>
          <IconButton icon="refresh" label="Refresh now" onClick={refresh} />
        </span>
      </div>
      {answer && (current || !error) ? (
        <>
          {error !== undefined && (
            <p class="notice" role="alert">
              These figures may be out of date. {messageOf(error)}
            </p>
          )}
          {!answer.statistics.complete && <p class="notice calm">Still counting: these figures will go on rising.</p>}
          <div aria-busy={!current}>
            <Charts statistics={answer.statistics} period={{ from: answer.from, to: answer.to }} today={today} />
          </div>
        </>
      ) : (
        <div class="card">{error ? <Failure error={error} onRetry={refresh} /> : <Loading rows={5} />}</div>
      )}
    </div>
  );
}
