import type { ComponentChildren, VNode } from 'preact';
import type { Counted } from '../api/wire.js';
import { ColumnChart } from '../charts/column-chart.js';
import { dayRange, hourColumns, shortDay, timeline } from '../charts/series.js';
import { countOf, formatNumber, formatShare } from '../format.js';
import { Card } from '../ui/card.js';
import { type Figure, Figures } from '../ui/figures.js';
import { Breakdowns } from './breakdowns.js';
import { type Bounds, isDay, spanOf } from './period.js';

function mixedNote(mixed: string[]): string {
  const days = mixed.filter(isDay);
  const [first, last] = [days[0], days.at(-1)];
  const which = first && last ? ` (${dayRange(first, last)})` : '';
  return `Some visits${which} were counted before bots were kept apart. The totals leave those bots out, but the sources, hours and other breakdowns still hold them.`;
}

interface Props {
  counted: Counted;
  bounds: Bounds;
  peopleOnly: boolean;
  today: string;
  /** The view's own figure, which follows the total. */
  second: Figure;
  /** What else a reader must know about the figures. */
  notes?: string[];
  /** Comes between the timeline and the breakdowns. */
  children?: ComponentChildren;
}

/** The figures of one link, or of a report. */
export function Charts({ counted, bounds, peopleOnly, today, second, notes = [], children }: Props): VNode {
  const { total, bots, turned_away: turnedAway, mixed_days: mixed, timezone } = counted;
  const days = Object.entries(counted.dates).map(([day, { allday = 0 }]) => [day, allday] as const);
  const counts = Object.fromEntries(days);
  const { unit, columns } = timeline(counts, ...spanOf(bounds, today, Object.keys(counts)));
  const [best] = days.sort((a, b) => b[1] - a[1]);
  const undated = days.reduce((left, [, count]) => left - count, total);
  const figures: Figure[] = [
    { label: peopleOnly ? 'Visits by people' : 'Visits', value: formatNumber(total) },
    second,
    { label: 'Best day', value: best ? formatNumber(best[1]) : '–', note: best && shortDay(best[0]) },
  ];
  if (!peopleOnly) {
    figures.push({ label: 'Bots', value: formatNumber(bots), note: bots > 0 ? formatShare(bots, total) : undefined });
  }
  if (turnedAway > 0) figures.push({ label: 'Turned away', value: formatNumber(turnedAway) });
  const remarks = [
    turnedAway > 0 &&
      'Visitors are turned away by a link that has not started, or is expired, used up or deleted. They are in no other figure.',
    mixed.length > 0 && mixedNote(mixed),
    ...notes,
  ].filter(Boolean);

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
              {bounds.from ? 'No visits in this period.' : 'No visits yet. They appear here as they happen.'}
            </p>
          )}
        </Card>
        {remarks.length > 0 && (
          <ul class="remarks">
            {remarks.map((remark) => (
              <li key={remark}>{remark}</li>
            ))}
          </ul>
        )}
      </div>
      {children}
      {total > 0 && (
        <>
          <Breakdowns counted={counted} />
          <Card title="Visits by hour" note={`Time of day in ${timezone}`}>
            <ColumnChart label="Visits by hour" columns={hourColumns(counted.hours)} />
          </Card>
        </>
      )}
    </div>
  );
}
