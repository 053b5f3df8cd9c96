import { BYTE_ORDER_MARK, type Cell, csvLines } from '../csv.js';
import { OPTIONS } from '../links/declaration.js';
import type { LinkRecord } from './records.js';

/** Programs read these by their places. */
const FIRST_COLUMNS = [
  'short',
  'redirect',
  'short_url',
  'title',
  'tags',
  'created_at',
  'visits',
  'status',
  'mode',
  'active_from',
  'expires_at',
  'expired_url',
  'max_visits',
  'spent_visits',
  'exhausted_url',
  'confirm',
  'forward_query',
  'owner',
  'updated_at',
] as const;

/** Any other option follows them. A `ttl` has no column, since it would overrule a changed `expires_at`. */
const COLUMNS = [...new Set([...FIRST_COLUMNS, ...OPTIONS.map(({ name }) => name).filter((name) => name !== 'ttl')])];

export function tagsCell(tags: readonly string[]): string {
  return tags.some((tag) => /[|,]|^\[/.test(tag)) ? JSON.stringify(tags) : tags.join('|');
}

function cell(value: Cell | readonly string[]): Cell {
  return typeof value === 'object' && value ? tagsCell(value) : value;
}

/** Rows for a spreadsheet. The first page has the header. */
export function linksAsCsv(links: readonly (LinkRecord & { short_url: string })[], firstPage: boolean): string {
  const rows = links.map((link) => COLUMNS.map((column) => cell(link[column])));
  return firstPage ? BYTE_ORDER_MARK + csvLines([COLUMNS, ...rows]) : csvLines(rows);
}
