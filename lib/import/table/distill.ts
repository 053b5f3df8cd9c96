import { parseCount } from '../values/count.js';
import { parseDate } from '../values/date.js';
import { looksLikeUrl } from '../values/url.js';
import type { Columns } from './columns.js';

/**
 * Distill's layouts all end in `ttl,expire_on` or in `url_exhausted,ttl,expire_on,url_expired`. Later cells may be
 * left off and spreadsheets add empty ones, so the content tells the two apart where the width cannot.
 */
function endingColumns(cells: readonly string[], start: number): Columns {
  const [first = '', second = '', ...rest] = cells.slice(start).map((cell) => cell.trim());
  const hasFallbacks = looksLikeUrl(first) || rest.some(Boolean) || (!first && parseCount(second) !== undefined);
  return hasFallbacks
    ? { exhaustedUrl: start, ttl: start + 1, expiresAt: start + 2, expiredUrl: start + 3 }
    : { ttl: start, expiresAt: start + 1 };
}

export function importColumns(cells: readonly string[]): Columns {
  return { target: 0, code: 1, maxVisits: 2, ...endingColumns(cells, 3) };
}

export function backupColumns(cells: readonly string[]): Columns {
  return { code: 0, target: 1, createdAt: 2, visits: 3, maxVisits: 4, ...endingColumns(cells, 5) };
}

export function isBackupRow([code, target, created = '']: readonly string[]): boolean {
  const isDate = (parseDate(created, 'dmy') ?? parseDate(created, 'mdy')) !== undefined;
  return !looksLikeUrl(code) && looksLikeUrl(target) && isDate;
}

/** Whether a line that starts with a URL is Distill's, rather than one URL that has commas in it. */
export function importRowFit(cells: readonly string[]): 'sure' | 'possible' | 'no' {
  const [target = '', code, limit = ''] = cells.map((cell) => cell.trim());
  if (code === undefined || !/^[\w-]*$/.test(code) || (limit && parseCount(limit) === undefined)) return 'no';
  const others = cells.slice(1).map((cell) => cell.trim());
  // A list, as in `?days=1,2` or `@25,121`, is the usual comma in a URL.
  const hasQuery = /[?#]/.test(target);
  if (others.every((cell) => /^\d+$/.test(cell))) return hasQuery ? 'no' : 'possible';
  if (others.length < 2) return 'possible';
  return !hasQuery || others.some((cell) => !cell || cell.includes(':')) ? 'sure' : 'possible';
}
