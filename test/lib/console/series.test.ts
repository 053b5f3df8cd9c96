import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays } from '../../../functions/shared/time/zone.js';
import { axisTop, dayAt, timeline } from '../../../lib/console/charts/series.js';
import { nextDelay } from '../../../lib/console/statistics/pace.js';
import { boundsBefore, boundsOf, periodOf, spanOf } from '../../../lib/console/statistics/period.js';

describe('a timeline', () => {
  it('has a column for days without visits too', () => {
    const { unit, columns } = timeline({ '2028-02-28': 3, '2028-03-01': 1 }, '2028-02-28', '2028-03-01');
    expect(unit).toBe('day');
    expect(columns.map(({ tick, count }) => `${tick}: ${count}`)).toEqual(['Feb 28: 3', 'Feb 29: 0', 'Mar 1: 1']);
  });

  it('keeps every visit and stays readable, however long it is', () => {
    const visits = fc.array(fc.tuple(fc.nat(3000), fc.integer({ min: 1, max: 99 })), { maxLength: 30 });
    fc.assert(
      fc.property(fc.nat(3000), visits, (last, days) => {
        const counts = Object.fromEntries(days.map(([day, count]) => [addDays('2020-01-15', day % (last + 1)), count]));
        const { columns } = timeline(counts, '2020-01-15', addDays('2020-01-15', last));
        expect(columns.length).toBeLessThanOrEqual(120);
        expect(columns.reduce((sum, { count }) => sum + count, 0)).toBe(
          Object.values(counts).reduce((sum, count) => sum + count, 0),
        );
      }),
      { seed: 1 },
    );
  });

  it('has an axis that holds the largest column, with whole numbers on it', () => {
    fc.assert(
      fc.property(fc.oneof(fc.nat(50), fc.nat()), (largest) => {
        const top = axisTop(largest);
        expect(top).toBeGreaterThanOrEqual(largest);
        expect(top).toBeLessThanOrEqual(Math.max(2, 1.5 * largest));
        expect(top % 2).toBe(0);
      }),
      { seed: 1 },
    );
  });

  it('takes today from the zone of the service', () => {
    const time = Date.parse('2026-01-15T17:00:00Z');
    expect([dayAt(time, 'UTC'), dayAt(time, 'Asia/Taipei')]).toEqual(['2026-01-15', '2026-01-16']);
  });
});

describe('the period in an address', () => {
  it.each([
    ['days=7', { from: '2026-03-04', to: '2026-03-10' }],
    ['from=2026-01-01&to=2026-01-31', { from: '2026-01-01', to: '2026-01-31' }],
    ['from=2026-01-31&to=2026-01-01', { from: '2026-01-01', to: '2026-01-31' }],
    ['month=last', { from: '2026-02-01', to: '2026-02-28' }],
    ['month=this', { from: '2026-03-01', to: '2026-03-10' }],
    ['days=99999999', {}],
    ['from=2026-02-30&to=2026-03-01', {}],
    ['from=2026-13-01&to=2026-03-01', {}],
    ['from=0002-01-01&to=2026-03-01', {}],
  ])('%s asks for %j', (query, bounds) => {
    expect(boundsOf(periodOf(new URLSearchParams(query)), '2026-03-10')).toEqual(bounds);
  });

  it.each([
    ['days=7', '2026-03-10', '2026-02-25', '2026-03-03'],
    ['days=30', '2026-04-30', '2026-03-02', '2026-03-31'],
    ['month=last', '2026-01-31', '2025-11-01', '2025-11-30'],
    ['month=this', '2026-03-10', '2026-02-01', '2026-02-10'],
    ['month=this', '2026-03-30', '2026-02-01', '2026-02-28'],
    ['from=2026-04-01&to=2026-06-30', '2026-09-09', '2026-01-01', '2026-03-31'],
    ['from=2026-04-02&to=2026-04-03', '2026-09-09', '2026-03-31', '2026-04-01'],
  ])('%s on %s is compared with %s to %s', (query, today, from, to) => {
    expect(boundsBefore(periodOf(new URLSearchParams(query)), today)).toEqual({ from, to });
  });

  it('draws all time from the first visit, and over at least 30 days', () => {
    expect(spanOf({}, '2026-03-10', ['2025-05-05', '2026-01-01'])).toEqual(['2025-05-05', '2026-03-10']);
    expect(spanOf({}, '2026-03-30', [])).toEqual(['2026-03-01', '2026-03-30']);
  });
});

describe('the pace of live statistics', () => {
  it('slows from 5 seconds to a minute while nothing changes', () => {
    expect([0, 1, 7, 5000].map((unchanged) => nextDelay(unchanged, 0))).toEqual([5000, 7500, 60_000, 60_000]);
  });

  it('stops after 15 unattended minutes, even for a busy link', () => {
    expect(nextDelay(0, 15 * 60_000)).toBeUndefined();
  });
});
