import { type Bounds, type Period, periodOf } from './period.js';

/** Which visits a view counts. */
export interface Scope {
  period: Period;
  peopleOnly: boolean;
}

export function scopeOf(query: URLSearchParams, usual?: Period): Scope {
  return { period: periodOf(query, usual), peopleOnly: query.get('bots') === '0' };
}

/** As the address holds it. With `Bounds` for a period, the API reads the same. */
export function scopeQuery({ period, peopleOnly }: Scope): Record<string, string | undefined> {
  return { ...period, bots: peopleOnly ? '0' : undefined };
}

/** A downloaded file's name says what its figures cover, since its cells do not. */
export function fileName(subject: string, { from, to }: Bounds, peopleOnly: boolean): string {
  return [subject, from ? `${from}-to-${to}` : 'all-time', peopleOnly ? 'people' : 'everyone'].join('-');
}
