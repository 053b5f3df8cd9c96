import { addDays } from '../../../functions/shared/time/zone.js';

/** The days that statistics cover, as the address holds them: the last `days`, or `from` and `to`, or all time. */
export type Period = { days?: string; from?: string; to?: string };

export const PRESET_DAYS: readonly string[] = ['7', '30', '90'];

/** Bounds the columns that an address, or a year that is still being typed, can ask for. */
export const DAY_LIMITS = { min: '1990-01-01', max: '2099-12-31' } as const;

export function isDay(text: string | null): text is string {
  if (!text || !/^\d{4}-\d\d-\d\d$/.test(text) || text < DAY_LIMITS.min || text > DAY_LIMITS.max) return false;
  return !Number.isNaN(Date.parse(text)) && addDays(text, 0) === text;
}

export function periodOf(query: URLSearchParams): Period {
  const [days, from, to] = [query.get('days'), query.get('from'), query.get('to')];
  if (days && PRESET_DAYS.includes(days)) return { days };
  return isDay(from) && isDay(to) ? { from, to } : {};
}

/** The `from` and `to` to ask the service for, in order even while one of them is being changed. */
export function boundsOf({ days, from, to }: Period, today: string): { from?: string; to?: string } {
  if (days) return { from: addDays(today, 1 - Number(days)), to: today };
  return from && to && from > to ? { from: to, to: from } : { from, to };
}

/** The first and last day to draw. All time takes in every day with visits, and no fewer than the last 30. */
export function spanOf(period: Period, today: string, visited: string[]): [from: string, to: string] {
  const { from, to } = boundsOf(period, today);
  const days = [...visited, addDays(today, -29), today].sort();
  return [from ?? days[0] ?? today, to ?? days.at(-1) ?? today];
}
